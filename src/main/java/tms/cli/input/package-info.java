/** What users hand in: targets, texts, lists and contacts. Bad input is an {@link IllegalArgumentException}. */
@NullMarked
package tms.cli.input;

import org.jspecify.annotations.NullMarked;
