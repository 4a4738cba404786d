/** Capture files, dumps, logs and source code to frames. */
@NullMarked
package tms.capture.container;

import org.jspecify.annotations.NullMarked;
