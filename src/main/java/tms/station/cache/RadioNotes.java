package tms.station.cache;

import org.jspecify.annotations.Nullable;
import tms.message.Format;
import tms.system.StateFolder;

/** What has been learned about each radio from the texts to and from it. */
public final class RadioNotes {
    private static final String FORMAT = "format-";
    private static final String PLAIN_TEXT = "plain-";
    private static final Format[] FORMATS = Format.values();

    private final SlotCache cache;

    /** With no folder, nothing outlasts this object. */
    public RadioNotes(@Nullable StateFolder folder) {
        cache = new SlotCache(folder);
    }

    /** The format of a radio's latest text to this PC; null if it has sent none. */
    public @Nullable Format format(int radio) {
        long slot = cache.get(FORMAT, radio).orElse(-1);
        return slot >= 0 && slot < FORMATS.length ? FORMATS[(int) slot] : null;
    }

    public void wroteIn(int radio, Format format) {
        if (format(radio) != format) {
            cache.put(FORMAT, radio, format.ordinal());
        }
    }

    /** Whether a plain text has gone to a radio since its latest question, so that a bare "yes" may be meant for that. */
    public boolean hasPlainTextSinceQuestion(int radio) {
        return cache.get(PLAIN_TEXT, radio).orElse(0) == 1;
    }

    public void sentQuestion(int radio) {
        cache.put(PLAIN_TEXT, radio, 0);
    }

    /** Nothing is written for a radio that has never been asked a question. */
    public void sentPlainText(int radio) {
        if (cache.get(PLAIN_TEXT, radio).orElse(1) == 0) {
            cache.put(PLAIN_TEXT, radio, 1);
        }
    }
}
