package tms.message;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Unicode;

/** Reads lists of targets into those that are certain, and the reasons why the others are not. */
final class TargetList {
    /** The shortest prefix has this length, so a dash before it makes no range. */
    private static final int PREFIX_LENGTH = 3;

    private final Contacts contacts;
    private final Targets.Limit limit;
    private final Set<Target> targets = new LinkedHashSet<>();
    private final List<String> faults = new ArrayList<>();

    TargetList(Contacts contacts, Targets.Limit limit) {
        this.contacts = contacts;
        this.limit = limit;
    }

    Targets.Certain certain() {
        return new Targets.Certain(List.copyOf(targets), faults);
    }

    void add(String list) {
        // A name may have a comma in it.
        if (list.indexOf(',') < 0 || contacts.has(list)) {
            addItem(Unicode.strip(list));
            return;
        }
        String[] items = list.split(",", -1);
        limit.check(items.length);
        if (mayBeOneNumber(items)) {
            faults.add(SafeText.quote(list) + " may be a formatted number; write an ID in plain digits, or "
                    + Targets.RADIO + " before several");
            return;
        }
        String prefix = "";
        for (String written : items) {
            String item = Unicode.strip(written);
            if (!prefix.isEmpty() && Targets.isBare(item)) {
                faults.add(SafeText.quote(item) + " comes straight after " + prefix
                        + ", and may be a radio or not; write " + prefix + item + " or " + Targets.RADIO + item);
            } else {
                prefix = prefixOf(item);
                addItem(item);
            }
        }
    }

    static String join(List<String> items) {
        var list = new StringJoiner(",");
        String prefix = "";
        for (String item : items) {
            list.add(!prefix.isEmpty() && Targets.isBare(item) ? Targets.RADIO + item : item);
            prefix = prefixOf(item);
        }
        return list.toString();
    }

    /** That of a talkgroup, a PC or a Bluetooth device, which may be meant for the numbers after it too; or empty. */
    private static String prefixOf(String item) {
        boolean hasPrefix = item.length() > PREFIX_LENGTH
                && ":-".indexOf(item.charAt(2)) >= 0
                && !Targets.isBare(item)
                && Targets.isLiteral(item);
        return hasPrefix ? item.substring(0, 2).toLowerCase(Locale.ROOT) + ":" : "";
    }

    /** As 2,621,101 and 262,001 may. 101,102 would make a number too, but is how radios are usually listed. */
    private static boolean mayBeOneNumber(String[] items) {
        if (!Targets.isDigits(items[0]) || items[0].length() > 3 || items[0].startsWith("0")) {
            return false;
        }
        boolean hasLeadingZero = false;
        boolean isGrouped = true;
        for (int i = 1; i < items.length; i++) {
            boolean isGroup = items[i].length() == 3 && Targets.isDigits(items[i]);
            hasLeadingZero |= isGroup && items[i].startsWith("0");
            isGrouped &= isGroup;
        }
        boolean isId = isGrouped && items.length <= 3 && Integer.parseInt(String.join("", items)) <= Target.MAX_ID;
        return hasLeadingZero || (isId && items[0].length() < 3);
    }

    private void addItem(String item) {
        try {
            if (Targets.isLiteral(item)) {
                targets.addAll(unlessName(item, range(item)));
            } else if (contacts.has(item)) {
                Targets.Certain named = contacts.lookUp(item);
                targets.addAll(named.targets());
                faults.addAll(named.faults());
            } else {
                faults.add(unknown(item));
            }
        } catch (Targets.TooManyException e) {
            throw e;
        } catch (BadInputException e) {
            faults.add(String.valueOf(e.getMessage()));
        }
        limit.check(targets.size());
    }

    /** A radio that is labelled 12 may have the ID 2012. With a colon, an ID says what it is. */
    private List<Target> unlessName(String item, List<Target> literal) {
        if (item.contains(":") || !contacts.has(item)) {
            return literal;
        }
        Targets.Certain named = contacts.lookUp(item);
        if (named.targets().equals(literal)) {
            return literal;
        }
        String asId =
                Targets.isBare(item) ? Targets.RADIO + item : literal.get(0).toString();
        String asName = named.targets().isEmpty()
                ? "the contact's ID"
                : join(named.targets().stream().limit(5).map(Target::toString).toList());
        throw new BadInputException(
                SafeText.quote(item) + " is both an ID and a name in the contacts; write " + asId + " or " + asName);
    }

    private List<Target> range(String item) {
        int dash = item.indexOf('-', Character.isDigit(item.charAt(0)) ? 0 : PREFIX_LENGTH);
        if (dash < 0) {
            return List.of(Targets.literal(item));
        }
        Target first = Targets.literal(item.substring(0, dash).strip());
        Target last = Targets.literal(item.substring(dash + 1).strip());
        boolean isOneKind = last.kind() == first.kind() || last.kind() == Target.Kind.RADIO;
        if (!first.hasId() || !isOneKind || last.id() < first.id()) {
            throw new BadInputException(SafeText.quote(item) + " is not a range; write one as 100-120 or tg:1-9");
        }
        limit.check((long) last.id() - first.id() + 1);
        List<Target> range = new ArrayList<>();
        for (int id = first.id(); id <= last.id(); id++) {
            range.add(new Target(first.kind(), id));
        }
        return range;
    }

    /** Says why an item is no target. Only the first fault is worth a search of all names. */
    private String unknown(String item) {
        if (contacts.isEmpty()) {
            return SafeText.quote(item)
                    + " is not a target; write 1234, tg:9, pc:1234, bt:1234, a range, an IPv4 address, or a name from --contacts";
        }
        return SafeText.quote(item) + " is neither a target nor a name in the contacts"
                + (faults.isEmpty() ? contacts.hint(item) : "");
    }
}
