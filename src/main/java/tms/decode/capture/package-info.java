/** Capture files: pcap and pcapng, and their link headers. */
@NullMarked
package tms.decode.capture;

import org.jspecify.annotations.NullMarked;
