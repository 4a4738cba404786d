/** The routes of {@code listen --http}. They take the values of the commands' options, and give the commands' rows. */
@NullMarked
package tms.cli.api;

import org.jspecify.annotations.NullMarked;
