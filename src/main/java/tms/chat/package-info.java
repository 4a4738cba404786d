/** {@code tms chat}: a conversation with radios in one window. */
@NullMarked
package tms.chat;

import org.jspecify.annotations.NullMarked;
