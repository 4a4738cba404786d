/** Takes the words out of an e-mail. It leaves out quotes, signatures and attachments. */
@NullMarked
package tms.feature.mail;

import org.jspecify.annotations.NullMarked;
