package tms.message;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** Reads lists of targets: IDs, addresses, ranges and names, between commas. */
public final class Targets {
    /** The most messages in one run. */
    public static final int LIMIT = 100_000;

    /** Says that an ID is a radio's. */
    static final String RADIO = "radio:";

    /** How many targets a list may have. */
    public enum Limit {
        RUN(LIMIT, "100,000 messages in one run; split the job"),
        ALARM(1000, "1,000 targets for one alarm; use a talkgroup");

        private final int most;
        private final String words;

        Limit(int most, String words) {
            this.most = most;
            this.words = words;
        }

        void check(long count) {
            if (count > most) {
                throw new TooManyException("that is more than the limit of " + words);
            }
        }
    }

    /** A list is past its limit. */
    public static final class TooManyException extends BadInputException {
        private TooManyException(String message) {
            super(message);
        }
    }

    /**
     * What some lists surely mean.
     *
     * @param targets each once, in the order given
     * @param faults why each of the other items was left out
     */
    public record Certain(List<Target> targets, List<String> faults) {
        /** Throws unless all is certain. */
        List<Target> all() {
            if (!faults.isEmpty()) {
                throw new BadInputException(faults.get(0));
            }
            return targets;
        }
    }

    private Targets() {}

    /** Each target once, in the order given. */
    public static List<Target> parse(String list, Contacts contacts) {
        int id = plainId(list);
        if (id > 0 && !contacts.has(list)) {
            return List.of(Target.radio(id)); // nearly every row of a long list
        }
        return parse(List.of(list), contacts);
    }

    public static List<Target> parse(List<String> lists, Contacts contacts) {
        return parse(lists, contacts, Limit.RUN);
    }

    public static List<Target> parse(List<String> lists, Contacts contacts, Limit limit) {
        return certain(lists, contacts, limit).all();
    }

    /** For an alarm, which goes to those that are certain. Only a list past its limit is refused. */
    public static Certain certain(List<String> lists, Contacts contacts, Limit limit) {
        var reader = new TargetList(contacts, limit);
        for (String list : lists) {
            reader.add(list);
        }
        return reader.certain();
    }

    /** A list that {@link #parse} reads as these items. */
    public static String join(List<String> items) {
        return TargetList.join(items);
    }

    public static void checkCount(long count) {
        Limit.RUN.check(count);
    }

    /** Some senders as they will be heard. */
    public static Set<Target> senders(List<Target> named, Network network) {
        for (Target sender : named) {
            if (sender.isGroup()) {
                throw new BadInputException("'" + sender + "' is a talkgroup, which sends nothing; name its radios");
            }
        }
        return resolve(named, network);
    }

    /** Some targets by their IDs, where they were named by their addresses. */
    public static Set<Target> resolve(List<Target> named, Network network) {
        Set<Target> targets = new HashSet<>();
        for (Target target : named) {
            targets.add(network.target(address(network, target)));
        }
        return targets;
    }

    /** Whether a party is among some targets. A PC or a Bluetooth device counts as its radio too. */
    public static boolean includes(Set<Target> targets, Target party) {
        return targets.contains(party)
                || (party.hasId() && !party.isGroup() && targets.contains(Target.radio(party.id())));
    }

    /** One target, written as an ID or an address. Neither an ntfy topic nor a mail address can hold the colon of tg:9. */
    static Target literal(String item) {
        int id = plainId(item);
        if (id > 0) {
            return Target.radio(id);
        }
        String usual = item;
        if (item.regionMatches(true, 0, "tg-", 0, 3)) {
            usual = "tg:" + item.substring(3);
        } else if (item.regionMatches(true, 0, RADIO, 0, RADIO.length())
                && isDigits(item.substring(RADIO.length()).strip())) {
            usual = item.substring(RADIO.length()).strip();
        }
        try {
            return Target.parse(usual.length() > 40 ? usual.substring(0, 40) + "..." : SafeText.line(usual));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e);
        }
    }

    /** The ID that some digits are, or 0. */
    private static int plainId(String text) {
        int id = 0;
        for (int i = 0; i < text.length(); i++) {
            int digit = text.charAt(i) - '0';
            id = id * 10 + digit;
            if (digit < 0 || digit > 9 || id > Target.MAX_ID) {
                return 0;
            }
        }
        return id;
    }

    /** A dotted address that a user gave. */
    public static int address(String text) {
        try {
            return Ipv4.parse(text);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e);
        }
    }

    /** The address of a target that a user named. */
    public static int address(Network network, Target target) {
        try {
            return network.address(target);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e);
        }
    }

    /** Whether some text is IDs or ranges with no prefix, and so does not say what they are. */
    static boolean isBare(String text) {
        for (int i = 0; i < text.length(); i++) {
            if ("0123456789-, ".indexOf(text.charAt(i)) < 0) {
                return false;
            }
        }
        return !text.isEmpty() && Character.isDigit(text.charAt(0));
    }

    public static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /** Whether a cell is one target or range, whatever its value. */
    public static boolean isLiteral(String cell) {
        return !cell.isEmpty()
                && (isDigits(cell) || Literal.PATTERN.matcher(cell).matches());
    }

    private static final class Literal {
        static final String PREFIX = "(?:(?:tg|pc|bt|radio): ?|tg-)?";
        static final Pattern PATTERN = Pattern.compile("(?i)" + PREFIX + "\\d[\\d.]*+(?: ?- ?" + PREFIX + "\\d++)?");
    }
}
