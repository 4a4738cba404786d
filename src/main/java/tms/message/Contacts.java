package tms.message;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Suggestions;

/** Names for radios, talkgroups and teams. Any thread may use them. */
public final class Contacts {
    public static final Contacts NONE = new Contacts(ContactIndex.EMPTY);

    private final ContactIndex index;
    private final boolean allowsAllCall;
    private final Map<Target, String> recorded;

    /** Gives the index in which a name is looked up, if that may be newer than the one at hand. */
    private final @Nullable Supplier<ContactIndex> latest;

    /**
     * What the optional columns say of a contact.
     *
     * @param format null if the file does not say
     */
    public record Details(@Nullable Format format, boolean acks, List<String> teams) {
        static final Details NONE = new Details(null, true, List.of());
    }

    /**
     * One name of the file.
     *
     * @param target null if its row has no ID that can be read
     * @param fault why it is refused as a target, if it is
     */
    public record Contact(
            String name,
            @Nullable Target target,
            Details details,
            @Nullable String fault) {}

    Contacts(ContactIndex index) {
        this(index, true, null);
    }

    Contacts(ContactIndex index, boolean allowsAllCall, @Nullable Supplier<ContactIndex> latest) {
        this(index, allowsAllCall, latest, Map.of());
    }

    private Contacts(
            ContactIndex index,
            boolean allowsAllCall,
            @Nullable Supplier<ContactIndex> latest,
            Map<Target, String> recorded) {
        this.recorded = recorded;
        this.index = index;
        this.allowsAllCall = allowsAllCall;
        this.latest = latest;
    }

    /** Throws if the file has a fault. The index of a large one is kept in the cache folder. */
    public static Contacts read(Path file, Charset charset, Path cache) throws IOException {
        ContactsFile.Reading reading = ContactsCache.read(file, charset, cache);
        if (reading.fault() != null) {
            throw new BadInputException(reading.fault());
        }
        return new Contacts(reading.index());
    }

    /** The same contacts for a control station, which has no All Call for data. */
    public Contacts withoutAllCall() {
        return new Contacts(index, false, latest);
    }

    public boolean isEmpty() {
        return index.size() == 0;
    }

    /** A target that has several rows has the first format, and all of its teams. */
    public Details details(Target target) {
        if (isEmpty()) {
            return Details.NONE;
        }
        Format format = null;
        boolean acks = true;
        Map<String, String> teams = new LinkedHashMap<>();
        for (ContactIndex.Entry entry : index.withId(target.id())) {
            if (target.equals(entry.target())) {
                format = format == null ? entry.format() : format;
                acks &= entry.acks();
                if (entry.isTeam()) {
                    teams.putIfAbsent(ContactIndex.key(entry.name()), entry.name());
                }
            }
        }
        return new Details(format, acks, List.copyOf(teams.values()));
    }

    /** What to record of a target when something happens: empty if it has no name, and null if there are no contacts to say. */
    public @Nullable String nameToRecord(Target target) {
        return isEmpty() ? null : requireNonNullElse(name(target), "");
    }

    /** These contacts, but with the name that was recorded for one target, if any was. */
    public Contacts asRecorded(Target target, @Nullable String name) {
        return name == null ? this : new Contacts(index, allowsAllCall, latest, Map.of(target, name));
    }

    /** A PC or a Bluetooth device goes by its radio's name, unless it has its own. A contact in doubt lends its name to its ID. */
    public @Nullable String name(Target target) {
        String then = recorded.get(target);
        if (then != null) {
            return then.isEmpty() ? null : then;
        } else if (isEmpty()) {
            return null;
        }
        String lent = null;
        for (ContactIndex.Entry entry : index.withId(target.id())) {
            if (!isContact(entry)) {
                continue;
            }
            if (target.equals(entry.target())) {
                return entry.name();
            }
            boolean isRadio = requireNonNull(entry.target()).kind() == Target.Kind.RADIO;
            boolean lends = isRadio && target.hasId() && (!target.isGroup() || entry.fault() != null);
            if (lends && lent == null) {
                lent = entry.name();
            }
        }
        return lent;
    }

    private static boolean isContact(ContactIndex.Entry entry) {
        return !entry.isTeam() && !entry.name().isEmpty();
    }

    /** Hands over each name, in the file's order. */
    public void forEach(Consumer<Contact> action) {
        for (int number = 0; number < index.size(); number++) {
            ContactIndex.Entry entry = index.get(number);
            Target target = entry.target();
            if (isContact(entry)) {
                action.accept(new Contact(
                        entry.name(), target, target == null ? Details.NONE : details(target), entry.fault()));
            }
        }
    }

    public List<String> teamNames() {
        Map<String, String> names = new LinkedHashMap<>();
        for (int number = 0; number < index.size(); number++) {
            ContactIndex.Entry entry = index.get(number);
            if (entry.isTeam()) {
                names.putIfAbsent(ContactIndex.key(entry.name()), entry.name());
            }
        }
        return List.copyOf(names.values());
    }

    /** A name without the differences that do not count, such as case. */
    public static String key(String name) {
        return ContactIndex.key(name);
    }

    /** Whether a contact or a team has this name. */
    public boolean has(String name) {
        return (latest != null || !isEmpty()) && !named(name).isEmpty();
    }

    /** A number means itself, so it waits for no newer index. */
    private List<ContactIndex.Entry> named(String name) {
        ContactIndex names = latest == null || Targets.isBare(name) ? index : latest.get();
        return names.named(name);
    }

    /** Whom a name surely stands for: a contact, or a team's members in the file's order. */
    Targets.Certain lookUp(String name) {
        List<ContactIndex.Entry> all = named(name);
        List<ContactIndex.Entry> entries = new ArrayList<>();
        Set<Target> contacts = new LinkedHashSet<>();
        boolean isTeam = false;
        for (ContactIndex.Entry entry : all) {
            // A row without an ID spoils only itself.
            if (entry.target() != null || entry.isTeam()) {
                entries.add(entry);
                isTeam |= entry.isTeam();
            }
            if (entry.target() != null && !entry.isTeam()) {
                contacts.add(entry.target());
            }
        }
        if (isTeam && !contacts.isEmpty()) {
            return refusal(name, " is both a contact and a team; rename one, or use the IDs");
        } else if (contacts.size() > 1) {
            return refusal(
                    name,
                    " names several contacts, " + contacts.stream().limit(5).toList() + "; use the ID");
        }
        return certain(name, entries.isEmpty() ? all : entries);
    }

    private static Targets.Certain refusal(String name, String cause) {
        return new Targets.Certain(List.of(), List.of(SafeText.quote(name) + cause));
    }

    private Targets.Certain certain(String name, List<ContactIndex.Entry> entries) {
        Set<Target> targets = new LinkedHashSet<>();
        List<String> faults = new ArrayList<>();
        for (ContactIndex.Entry entry : entries) {
            String fault = entry.fault() == null && entry.isAllCall() ? allCallFault() : entry.fault();
            if (fault == null) {
                targets.add(requireNonNull(entry.target()));
            } else {
                faults.add((entry.isTeam() ? "a member of " : "") + SafeText.quote(name) + " cannot be used: " + fault);
            }
        }
        return new Targets.Certain(List.copyOf(targets), faults);
    }

    /** Null if an All Call may be sent. */
    @Nullable
    String allCallFault() {
        return allowsAllCall
                ? null
                : "a control station sends no text as an All Call, by its specification; use a talkgroup, or try tg:"
                        + Target.MAX_ID + " with newer firmware";
    }

    /** Asks whether a similar name was meant; empty if there is none. */
    String hint(String typed) {
        Set<String> near = new LinkedHashSet<>();
        for (int number = 0; number < index.size(); number++) {
            String name = index.get(number).name();
            if (Suggestions.closest(typed, List.of(name)) != null) {
                near.add(name);
            }
        }
        String meant = Suggestions.closest(typed, near);
        return meant == null ? "" : "; did you mean " + SafeText.quote(meant) + "?";
    }
}
