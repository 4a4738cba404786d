/** What is to be said, and to whom: targets, contacts, lists and drafts. It checks and splits a text, so that bad input is refused before anything is sent. */
@NullMarked
package tms.message;

import org.jspecify.annotations.NullMarked;
