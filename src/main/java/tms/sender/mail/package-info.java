/** Takes the words out of an e-mail, for the pipeline in {@code sender}. It reads a mail as a stream, follows forwards, and leaves out quotes, signatures and attachments. */
@NullMarked
package tms.sender.mail;

import org.jspecify.annotations.NullMarked;
