package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Suggestions;
import tms.strings.Unicode;

/** Names for radios and talkgroups. They are kept in a few arrays, since a worldwide list has 300,000. */
public final class Contacts {
    public static final Contacts NONE = new Contacts();

    private static final Target.Kind[] KINDS = Target.Kind.values();

    /** Stands for the kind of a contact whose call type was not understood. */
    private static final int UNKNOWN = 7;

    private static final int INDEX_BITS = 28;
    private static final long INDEX = (1L << INDEX_BITS) - 1;

    /** For each contact: its kind, its ID, and its index. */
    private long[] entries = new long[16];

    /** Every name in UTF-8, and where each ends. */
    private byte[] names = new byte[256];

    private int[] ends = new int[16];
    private int size;

    /**
     * The entries in order, and each name's hash with its index, in order. Each is made when first needed, by any
     * thread.
     */
    private long @Nullable [] byTarget;

    private long @Nullable [] byName;

    private final Map<Target, Details> details = new HashMap<>();
    private final Map<String, Team> teams = new LinkedHashMap<>();

    /**
     * What the optional columns say of a contact.
     *
     * @param format null if the file does not say
     */
    public record Details(@Nullable Format format, boolean acks, List<String> teams) {
        static final Details NONE = new Details(null, true, List.of());
    }

    /** One name of the file. The target is a radio's if its call type was not understood. */
    public record Contact(String name, Target target, boolean kindIsKnown, Details details) {}

    /** The members are in the file's order. The doubtful one is the first whose call type was not understood. */
    private static final class Team {
        final String name;
        final Set<Target> members = new LinkedHashSet<>();

        @Nullable
        Target doubtful;

        Team(String name) {
            this.name = name;
        }
    }

    Contacts() {}

    /** One whose kind is not known still lends its name to that ID, but is refused as a target. */
    void add(String name, Target target, boolean kindIsKnown) {
        byte[] bytes = name.getBytes(UTF_8);
        int start = start(size);
        if (size == entries.length) {
            entries = Arrays.copyOf(entries, size + size / 2);
            ends = Arrays.copyOf(ends, entries.length);
        }
        if (start + bytes.length > names.length) {
            names = Arrays.copyOf(names, start + start / 2 + bytes.length);
        }
        System.arraycopy(bytes, 0, names, start, bytes.length);
        ends[size] = start + bytes.length;
        entries[size] = code(kindIsKnown ? target.kind().ordinal() : UNKNOWN, target.id()) << INDEX_BITS | size;
        size++;
    }

    /** A target that has several rows keeps the first format, and all of its teams. */
    void describe(Target target, boolean kindIsKnown, Details more) {
        Details known = details(target);
        Set<String> teamNames = new LinkedHashSet<>(known.teams);
        for (String name : more.teams) {
            Team team = teams.computeIfAbsent(key(name), key -> new Team(name));
            team.members.add(target);
            if (!kindIsKnown && team.doubtful == null) {
                team.doubtful = target;
            }
            teamNames.add(team.name);
        }
        details.put(
                target,
                new Details(
                        known.format == null ? more.format : known.format,
                        known.acks && more.acks,
                        List.copyOf(teamNames)));
    }

    public Details details(Target target) {
        return details.getOrDefault(target, Details.NONE);
    }

    public List<String> teamNames() {
        return teams.values().stream().map(team -> team.name).toList();
    }

    /** Hands over each name, in the file's order. */
    public void forEach(Consumer<Contact> action) {
        for (int index = 0; index < size; index++) {
            long code = entries[index] >> INDEX_BITS;
            boolean kindIsKnown = code >> 32 != UNKNOWN;
            var target = new Target(kindIsKnown ? KINDS[(int) (code >> 32)] : Target.Kind.RADIO, (int) code);
            action.accept(new Contact(nameAt(index), target, kindIsKnown, details(target)));
        }
    }

    /** The contact with this name, or else the members of the team with it; nothing if there is neither. */
    List<Target> lookUp(String name) {
        Target contact = find(name);
        if (contact != null) {
            return List.of(contact);
        }
        Team team = teams.isEmpty() || Targets.isLiteral(name) ? null : teams.get(key(name));
        if (team != null && team.doubtful != null) {
            throw new BadInputException("the call type of " + team.doubtful + " in the team " + SafeText.quote(name)
                    + " is neither Private Call, Group Call nor All Call; correct it in the contacts");
        }
        return team == null ? List.of() : List.copyOf(team.members);
    }

    /** The name of a contact or a team that was probably meant. */
    @Nullable
    String suggest(String typed) {
        Map<String, String> near = new LinkedHashMap<>();
        String wanted = key(typed);
        Consumer<String> consider = name -> {
            if (Suggestions.closest(wanted, List.of(key(name))) != null) {
                near.putIfAbsent(key(name), name);
            }
        };
        teamNames().forEach(consider);
        forEach(contact -> consider.accept(contact.name));
        return near.get(Suggestions.closest(wanted, near.keySet()));
    }

    private static long code(int kind, int id) {
        return (long) kind << 32 | Integer.toUnsignedLong(id);
    }

    private int start(int index) {
        return index == 0 ? 0 : ends[index - 1];
    }

    private String nameAt(int index) {
        return new String(names, start(index), ends[index] - start(index), UTF_8);
    }

    private static String key(String name) {
        return Unicode.normalize(name.strip().replace('\u00A0', ' '), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT);
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /** Where the values with this key start in a sorted array. */
    private static int first(long[] sorted, long key) {
        int at = Arrays.binarySearch(sorted, key << INDEX_BITS);
        return at < 0 ? -at - 1 : at;
    }

    /** The codes of the contacts with a name. */
    private synchronized Set<Long> named(String name) {
        if (byName == null) {
            byName = new long[size];
            Arrays.setAll(byName, index -> (long) key(nameAt(index)).hashCode() << INDEX_BITS | index);
            Arrays.sort(byName);
        }
        String key = key(name);
        Set<Long> codes = new LinkedHashSet<>();
        for (int at = first(byName, key.hashCode()); at < size && byName[at] >> INDEX_BITS == key.hashCode(); at++) {
            int index = (int) (byName[at] & INDEX);
            if (key(nameAt(index)).equals(key)) {
                codes.add(entries[index] >> INDEX_BITS);
            }
        }
        return codes;
    }

    boolean has(String name) {
        return !isEmpty() && !named(name).isEmpty();
    }

    /** The target with this name, in any case. A name that reads as a target is that target, and no name. */
    @Nullable
    Target find(String name) {
        List<Target> found = new ArrayList<>();
        for (long code : isEmpty() || Targets.isLiteral(name) ? Set.<Long>of() : named(name)) {
            if (code >> 32 == UNKNOWN) {
                throw new BadInputException("the call type of the contact " + SafeText.quote(name)
                        + " is neither Private Call, Group Call nor All Call;" + " write " + (int) code + " or tg:"
                        + (int) code);
            }
            found.add(new Target(KINDS[(int) (code >> 32)], (int) code));
        }
        if (found.size() > 1) {
            throw new BadInputException(SafeText.quote(name) + " names several contacts, "
                    + found.stream().limit(5).toList() + "; use the ID");
        }
        if (found.isEmpty()) {
            return null;
        }
        return found.get(0);
    }

    /** A PC or a Bluetooth device goes by its radio's name, unless it has its own. */
    public @Nullable String name(Target target) {
        String name = null;
        if (!isEmpty()) {
            name = name(target.kind().ordinal(), target.id());
        }
        if (name != null || isEmpty() || !target.hasId()) {
            return name;
        }
        if (target.isGroup()) {
            name = null;
        } else {
            name = name(Target.Kind.RADIO.ordinal(), target.id());
        }
        return name != null ? name : name(UNKNOWN, target.id());
    }

    private synchronized @Nullable String name(int kind, int id) {
        if (byTarget == null) {
            byTarget = Arrays.copyOf(entries, size);
            Arrays.sort(byTarget);
        }
        int at = first(byTarget, code(kind, id));
        if (at < size && byTarget[at] >> INDEX_BITS == code(kind, id)) {
            return nameAt((int) (byTarget[at] & INDEX));
        }
        return null;
    }
}
