/** Finds the frames in capture files, dumps, logs and source code. It does not look into them. */
@NullMarked
package tms.decode.paste;

import org.jspecify.annotations.NullMarked;
