/** What is to be said, and to whom: targets, contacts, lists, drafts and splitting. */
@NullMarked
package tms.message;

import org.jspecify.annotations.NullMarked;
