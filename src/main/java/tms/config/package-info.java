/** {@code tms config}: each setting, and where it comes from. */
@NullMarked
package tms.config;

import org.jspecify.annotations.NullMarked;
