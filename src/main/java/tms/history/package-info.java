/** The record of who was told what, and when. It is off unless the user turns it on, and each row has a time after which it is erased. */
@NullMarked
package tms.history;

import org.jspecify.annotations.NullMarked;
