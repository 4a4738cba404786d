package tms.decode.paste;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.decode.event.Event;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Target;

/** The sender and the receiver that a line names by their addresses, as {@code tshark -T fields} and many logs do. */
final class LineParties {
    /** An address, with the word or the arrow before it if that gives it a role. */
    private static final Pattern ADDRESS = Pattern.compile(
            "(?i)(?:(?:\\b(from|src|source)|\\b(to|dst|dest|destination)|(<-))[\\s:=('\"/\\[]{0,4})?(?<![\\w.])(\\d{1,3}(?:\\.\\d{1,3}){3})(?!\\w)");

    private static final Pattern ONLY_FIELDS = Pattern.compile("[\\p{XDigit}\\s.,;:|\"]++");
    private static final int LOOKED_AT = 300;

    private LineParties() {}

    static Event.Parties of(String line, Network network) {
        Target from = null;
        Target to = null;
        List<Target> unmarked = new ArrayList<>();
        for (Matcher found = ADDRESS.matcher(line).region(0, Math.min(line.length(), LOOKED_AT)); found.find(); ) {
            Target party = parse(found.group(4), network);
            if (found.group(1) != null || found.group(3) != null) {
                from = party;
            } else if (found.group(2) != null) {
                to = party;
            } else if (party != null) {
                unmarked.add(party);
            }
        }
        // Among words, one address with no role may be either.
        boolean ordersThem =
                unmarked.size() == 2 || (unmarked.size() == 1 && (from != null || to != null || isOnlyFields(line)));
        if (ordersThem) {
            from = from == null ? unmarked.remove(0) : from;
            to = to == null && !unmarked.isEmpty() ? unmarked.get(0) : to;
        }
        return new Event.Parties(from, to, 0);
    }

    /** Whether a line is a table's row with no words in it, whose hex is then a whole payload. */
    static boolean isOnlyFields(String line) {
        return ONLY_FIELDS.matcher(line).matches();
    }

    private static @Nullable Target parse(String address, Network network) {
        try {
            return network.target(Ipv4.parse(address));
        } catch (IllegalArgumentException e) {
            return null; // a version number, perhaps
        }
    }
}
