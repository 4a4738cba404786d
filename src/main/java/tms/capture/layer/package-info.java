/** Frames to events. */
@NullMarked
package tms.capture.layer;

import org.jspecify.annotations.NullMarked;
