/** Text as people paste it: hex, numbers, escapes, base64 and dumps, alone or among words. */
@NullMarked
package tms.decode.paste;

import org.jspecify.annotations.NullMarked;
