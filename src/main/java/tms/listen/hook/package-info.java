/** The user's programs that a listener runs. Each run is stored first, so that it happens at least once, across a crash too. */
@NullMarked
package tms.listen.hook;

import org.jspecify.annotations.NullMarked;
