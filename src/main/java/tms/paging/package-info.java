/** TMP, the serial protocol of MTEL's E2000 encoder for POCSAG pagers. */
@NullMarked
package tms.paging;

import org.jspecify.annotations.NullMarked;
