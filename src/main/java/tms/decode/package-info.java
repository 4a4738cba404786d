/**
 * Turns captures, logs and pasted bytes into events. Any file holds bytes that read as something, so it asks for evidence:
 *
 * <ul>
 *   <li>Bytes with no label need a checksum, or well-formed content together with an exact size or a compressed
 *       header's equal port indexes. A known log and {@code --as} are labels.
 *   <li>Without that, they must stand alone: as an argument, as a whole input of up to eight lines or packets
 *       of hex, or as a line that is one whole DMR Standard text and no part of a dump.
 *   <li>An {@code error} needs radio data. A damaged packet, or a line of hex that does not decode, is reported
 *       only if it stands alone or the input has good packets too.
 *   <li>If an outer check fails or is missing, as on a restricted-access system, a checksum that covers the
 *       text overrules it. The text then has a {@code warning} that says which. A wrong IP or UDP checksum is
 *       only a warning.
 *   <li>What is not a message is no error. Voice, prose, colour codes and unknown hex in a log are passed over.
 *       If nothing is found, {@code decode} says what it saw, and exits 1.
 *   <li>A transmission that a log shows in two forms, or a server echoes, is one event. A retry on the air is
 *       its own, but a selective retry completes its message, and leaves no error.
 *   <li>Confirmed blocks whose header was missed are joined where their checksums prove it.
 *   <li>Where a paste can be read in two ways, the one that gives a valid packet is taken. A packet goes on
 *       over the next lines until it has its size, but not into another variable. In a comment, only an IP
 *       packet is read.
 * </ul>
 */
@NullMarked
package tms.decode;

import org.jspecify.annotations.NullMarked;
