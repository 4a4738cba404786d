/** Addresses, text and registration PDUs, IPv4/UDP and airtime: bytes to records and back, with no I/O. */
@NullMarked
package tms.protocol;

import org.jspecify.annotations.NullMarked;
