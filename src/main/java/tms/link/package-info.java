/** What every way to the radios offers: sending a PDU, what that costs, and whether the way is up. Each kind of link has a subpackage. */
@NullMarked
package tms.link;

import org.jspecify.annotations.NullMarked;
