/** TMP, the serial protocol of MTEL's E2000 encoder for POCSAG pagers. It shares nothing with the radios' links. */
@NullMarked
package tms.page;

import org.jspecify.annotations.NullMarked;
