/** What every way to the radios offers. Each kind has a subpackage. */
@NullMarked
package tms.link;

import org.jspecify.annotations.NullMarked;
