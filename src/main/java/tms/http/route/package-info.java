/** The routes of {@code listen --http}. Each translates a request into one call of a feature, and the result into the rows that the commands print. */
@NullMarked
package tms.http.route;

import org.jspecify.annotations.NullMarked;
