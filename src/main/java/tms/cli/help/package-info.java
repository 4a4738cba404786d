/** What is generated from the commands' options: help, man pages, the reference and completions. So none of them can fall behind the code. */
@NullMarked
package tms.cli.help;

import org.jspecify.annotations.NullMarked;
