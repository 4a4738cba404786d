/** Addresses, the PDUs of texts and registration, IPv4, UDP and airtime. It turns bytes into records and back, with no I/O. Its public classes are part of the published library. */
@NullMarked
package tms.protocol;

import org.jspecify.annotations.NullMarked;
