/** The logs of the programs that show DMR data, one class for each. Each is read by its structure, so its bytes need no other evidence. */
@NullMarked
package tms.decode.log;

import org.jspecify.annotations.NullMarked;
