/** What the engine remembers between runs: numbers, pace, and where and how radios were heard. It is a cache, so a damaged file costs a warning and no text. */
@NullMarked
package tms.station.cache;

import org.jspecify.annotations.NullMarked;
