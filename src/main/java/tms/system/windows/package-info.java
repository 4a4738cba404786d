/** What Windows needs done in its own way: the command line, the console and its code page. Other systems load none of it. */
@NullMarked
package tms.system.windows;

import org.jspecify.annotations.NullMarked;
