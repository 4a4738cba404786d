package tms.message;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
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

        private void check(long count) {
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

    private Targets() {}

    /** Each target once, in the order given. */
    public static List<Target> parse(String list, Contacts contacts) {
        return parse(list, contacts, Limit.RUN);
    }

    private static List<Target> parse(String list, Contacts contacts, Limit limit) {
        List<Target> named = contacts.lookUp(list); // a name may have a comma in it
        if (!named.isEmpty()) {
            limit.check(named.size());
            return named;
        }
        if (isDigits(list)) {
            return List.of(literal(list));
        }
        Set<Target> targets = new LinkedHashSet<>();
        String[] items = list.split(",", -1);
        limit.check(items.length);
        for (String item : items) {
            add(item.strip(), contacts, targets, limit);
        }
        return List.copyOf(targets);
    }

    public static List<Target> parse(List<String> lists, Contacts contacts) {
        return parse(lists, contacts, Limit.RUN);
    }

    public static List<Target> parse(List<String> lists, Contacts contacts, Limit limit) {
        Set<Target> targets = new LinkedHashSet<>();
        for (String list : lists) {
            targets.addAll(parse(list, contacts, limit));
            limit.check(targets.size());
        }
        return List.copyOf(targets);
    }

    /**
     * What some lists surely mean.
     *
     * @param targets each once, in the order given
     * @param faults why each of the other items was left out
     */
    public record Certain(List<Target> targets, List<String> faults) {}

    /** For an alarm, which goes to those that are certain. Only a list past its limit is refused. */
    public static Certain certain(List<String> lists, Contacts contacts, Limit limit) {
        Set<Target> targets = new LinkedHashSet<>();
        List<String> faults = new ArrayList<>();
        for (String list : lists) {
            for (String item : contacts.has(list) ? List.of(list) : List.of(list.split(",", -1))) {
                try {
                    targets.addAll(parse(item.strip(), contacts, limit));
                } catch (TooManyException e) {
                    throw e;
                } catch (BadInputException e) {
                    faults.add(e.getMessage());
                }
                limit.check(targets.size());
            }
        }
        return new Certain(List.copyOf(targets), faults);
    }

    public static void checkCount(long count) {
        Limit.RUN.check(count);
    }

    private static void add(String item, Contacts contacts, Set<Target> targets, Limit limit) {
        List<Target> named = contacts.lookUp(item);
        int dash = item.indexOf('-', 1);
        if (!named.isEmpty()) {
            targets.addAll(named);
        } else if (dash < 0 || !isShaped(item)) {
            targets.add(single(item, contacts));
        } else {
            Target first = single(item.substring(0, dash).strip(), contacts);
            Target last = single(item.substring(dash + 1).strip(), contacts);
            if (!first.hasId()
                    || (last.kind() != first.kind() && last.kind() != Target.Kind.RADIO)
                    || last.id() < first.id()) {
                throw new BadInputException(SafeText.quote(item) + " is not a range; write one as 100-120 or tg:1-9");
            }
            limit.check((long) last.id() - first.id() + 1);
            for (int id = first.id(); id <= last.id(); id++) {
                targets.add(new Target(first.kind(), id));
            }
        }
        limit.check(targets.size());
    }

    private static Target single(String item, Contacts contacts) {
        if (!isShaped(item) && !contacts.isEmpty()) {
            String meant = contacts.suggest(item);
            throw new BadInputException(SafeText.quote(item) + " is neither a target nor a name in the contacts"
                    + (meant == null ? "" : "; did you mean " + SafeText.quote(meant) + "?"));
        }
        return literal(item);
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

    /** One target, written as an ID or an address. */
    static Target literal(String item) {
        try {
            return Target.parse(item.length() > 40 ? item.substring(0, 40) + "..." : SafeText.line(item));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e);
        }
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

    /** Whether a word starts as targets do, and names should not. */
    static boolean isShaped(String item) {
        return !item.isEmpty() && (Character.isDigit(item.charAt(0)) || item.indexOf(':') == 2);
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
    static boolean isLiteral(String cell) {
        return Literal.PATTERN.matcher(cell).matches();
    }

    private static final class Literal {
        static final Pattern PATTERN = Pattern.compile("(?i)((tg|pc|bt): ?)?\\d[\\d.]*+( ?- ?\\d++)?");
    }
}
