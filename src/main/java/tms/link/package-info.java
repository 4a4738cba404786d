/** The way to the radios: UDP, ICMP and routes, with all that differs between platforms. */
@NullMarked
package tms.link;

import org.jspecify.annotations.NullMarked;
