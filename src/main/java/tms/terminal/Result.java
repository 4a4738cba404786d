package tms.terminal;

import org.jspecify.annotations.Nullable;

/** One line of output, in each of its forms. */
public interface Result extends JsonObject {

    /** For people. Foreign text in it has been made safe. */
    String plain(Palette palette);

    /** The bare payload, if there is one. */
    default byte @Nullable [] payload() {
        return null;
    }
}
