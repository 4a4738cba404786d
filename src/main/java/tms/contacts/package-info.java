/** {@code tms contacts}, {@code id2ip} and {@code ip2id}: how names, IDs and addresses are read. */
@NullMarked
package tms.contacts;

import org.jspecify.annotations.NullMarked;
