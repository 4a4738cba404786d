package tms.sender;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.PlainState;
import tms.strings.Suggestions;

/** Reads any document by the names of its fields: which state, where and what, as in "Down: Dairy switch, Ping: No answer". */
public final class AlarmFields {
    /** What a field may tell, with its names. Each is told once: by the outermost field, and among those by the earliest name. */
    private enum Role {
        STATE("state status statevalue servicestate hoststate monitorcondition alerttypefriendlyname action"),
        ENDED("resolved cleared recovered isresolved iscleared"),
        ACTIVE("active firing isactive"),
        SEVERITY("severity level"),
        DEVICE("device camera channelname host instance server node ups machine equipment asset entity source"),
        NAME("name"),
        PART("sensor service check monitor rule"),
        SITE("site building plant"),
        ROOM("location place zone area room"),
        STREET("address street adresse strasse"),
        HOUSE("housenumber streetnumber"),
        TOWN("city town ort"),
        TITLE("title subject summary headline"),
        EVENT("alarm alert event trigger problem keyword stichwort alarmtype alerttype eventtype"),
        MESSAGE("message text msg content body messages alarms alerts"),
        DETAIL(
                "description desc details detail longdescription statereason reason error errors info output serviceoutput"),
        VALUE("value reading");

        final String names;

        Role(String names) {
            this.names = names;
        }
    }

    private static final Set<Role> WHERE = EnumSet.range(Role.DEVICE, Role.TOWN);
    private static final Set<Role> WHAT = EnumSet.range(Role.TITLE, Role.DETAIL);

    private static final Map<String, Role> ROLES = new HashMap<>();

    static {
        Stream.of(Role.values())
                .forEach(role -> Stream.of(role.names.split(" ")).forEach(name -> ROLES.put(name, role)));
    }

    /** What may stand before or behind a name, as in "current_state" and "hostname". */
    private static final Pattern AFFIX =
            Pattern.compile("^(?:current|new|alarm|alert|event|incident|problem|trigger|error)(?!name$)|name$");

    /** Objects whose fields are the alarm's own. Those of any other, such as a probe's or a user's, are about something else. */
    private static final Pattern OWN = Pattern.compile(
            "data|payload|body|details|labels|annotations|tags|fields|attributes|properties|alarm|alert|event|incident|problem|error");

    private static final Pattern NAME_OF_THING =
            Pattern.compile("(?!user|first|last|nick|author|sender|file|thread|app).*name");
    private static final Pattern EVENTS =
            Pattern.compile("events?|alarms?|alerts?|incidents|problems|notifications|messages|items|records|data");
    private static final Pattern NEVER_SHOWN =
            Pattern.compile(".*(?:token|password|secret|apikey|actions|potentialaction|buttons?)|topic");

    /** A value, with the names of the objects around it, and its name as the table would have it. */
    private record Leaf(List<String> within, String name, String known, String value) {}

    private final List<Leaf> leaves = new ArrayList<>();
    private final List<Map.Entry<String, JsonNode>> lists = new ArrayList<>();
    private final Map<Role, Leaf> picked = new EnumMap<>(Role.class);

    private AlarmFields(JsonNode document) {
        collect(List.of(), "", document);
        List<String> ofWords = WHAT.stream()
                .flatMap(role -> best(role, leaf -> true).stream())
                .map(Leaf::within)
                .min(Comparator.comparingInt(List::size))
                .orElse(document.size() == 1 && !leaves.isEmpty() ? leaves.get(0).within : List.of());
        for (Role role : Role.values()) {
            best(role, leaf -> isAboutAlarm(leaf, role, ofWords)).ifPresent(leaf -> picked.put(role, leaf));
        }
    }

    /** Whether a field of this name is shown. */
    public static boolean knows(String name) {
        return ROLES.containsKey(known(Suggestions.letters(name)));
    }

    private static String known(String name) {
        String bare = ROLES.containsKey(name) ? name : AFFIX.matcher(name).replaceAll("");
        return !ROLES.containsKey(bare) && NAME_OF_THING.matcher(name).matches() ? "name" : bare;
    }

    private void collect(List<String> within, String name, JsonNode node) {
        String value = Document.valueOf(node);
        if (value == null && node.isArray()) {
            lists.add(Map.entry(name, node));
        } else if (value == null) {
            List<String> path = name.isEmpty()
                    ? within
                    : Stream.concat(within.stream(), Stream.of(name)).toList();
            node.forEachEntry((field, child) -> {
                String letters = Suggestions.letters(field);
                if (letters.equals("name") && child.isTextual() && ROLES.containsKey(name)) {
                    collect(within, name + "name", child);
                } else if (!NEVER_SHOWN.matcher(letters).matches()) {
                    collect(path, letters, child);
                }
            });
        } else if (!value.isEmpty()) {
            leaves.add(new Leaf(within, name, knownBy(name, value), value));
        }
    }

    /** "alarm": true and "type": "resolved" tell the state. A number tells neither what has happened nor how bad it is. */
    private static String knownBy(String name, String value) {
        String known = known(name);
        if (known.matches("alarm|alert") && value.matches("(?i)true|false")) {
            return "firing";
        }
        if (name.endsWith("type") && value.matches("(?i)resolved|cleared|recover(?:ed|y)")) {
            return "state";
        }
        return known.matches("level|severity|.*type") && value.matches("(?i)[\\d.-]+|normal|info.*") ? "" : known;
    }

    /** "device_name" says more to a person than "device", which is often a serial number. */
    private Optional<Leaf> best(Role role, Predicate<Leaf> counts) {
        return leaves.stream()
                .filter(leaf -> ROLES.get(leaf.known()) == role && counts.test(leaf))
                .min(Comparator.comparingInt((Leaf leaf) -> leaf.within.size())
                        .thenComparingInt(leaf -> (" " + role.names + " ").indexOf(" " + leaf.known() + " "))
                        .thenComparing(leaf -> !leaf.name.endsWith("name")));
    }

    /** A device's address is where the alarm is, but its status is not the alarm's. */
    private static boolean isAboutAlarm(Leaf leaf, Role role, List<String> ofWords) {
        return leaf.within.stream()
                .allMatch(object -> ofWords.contains(object)
                        || OWN.matcher(object).matches()
                        || (WHERE.contains(role) && WHERE.contains(ROLES.get(object.replaceFirst("info$", "")))));
    }

    /** Returns null if no field says what or where. */
    static @Nullable Notification read(JsonNode document) {
        return new AlarmFields(document).notification(document);
    }

    /** All values, each after its name. */
    static String listed(JsonNode document) {
        var fields = new AlarmFields(document);
        Stream<String> inLists = fields.lists.stream()
                .flatMap(list -> list.getValue().valueStream())
                .map(AlarmFields::listed);
        return Phrases.lines(Stream.concat(Stream.of(listed(fields.leaves.stream())), inLists));
    }

    private static String listed(Stream<Leaf> leaves) {
        return Phrases.bounded(
                leaves.map(leaf -> (leaf.name + " " + leaf.value).strip()).collect(Collectors.joining(", ")));
    }

    private @Nullable Notification notification(JsonNode document) {
        String title = Phrases.merged(value(Role.TITLE), value(Role.EVENT));
        List<String> cards = Cards.lines(document);
        String words = Phrases.distinctLines(
                Stream.concat(Stream.of(value(Role.MESSAGE), value(Role.DETAIL)), cards.stream()));
        List<Notification> events = cards.isEmpty() ? events(title.isEmpty() && words.isEmpty()) : List.of();
        String body =
                Phrases.lines(Stream.concat(Stream.of(words), events.stream().map(Notification::words)));

        if (title.isEmpty() && body.isEmpty()) {
            if (WHERE.stream().noneMatch(picked::containsKey)) {
                return null;
            }
            picked.remove(Role.VALUE);
            body = listed(leaves.stream().filter(leaf -> !picked.containsValue(leaf)));
        } else if (picked.containsKey(Role.VALUE) && !Phrases.says(title + " " + body, value(Role.VALUE))) {
            body += "\nValue: " + value(Role.VALUE) + " " + Document.text(document, "unit");
        }

        String said = title + " " + body;
        String state = stateWord();
        boolean isStateSaid = Phrases.says(said, state) && !Phrases.says(said, "not " + state);
        String head = Phrases.titled(isStateSaid ? "" : state, Phrases.titled(place(said), title));
        return new Notification(
                shape(document), head, body.strip(), markup(document), state(state, events), null, null);
    }

    /** Those that are over come last, so that a cut spares the others. */
    private List<Notification> events(boolean ofAnyList) {
        return lists.stream()
                .filter(list -> ofAnyList || EVENTS.matcher(list.getKey()).matches())
                .flatMap(list -> list.getValue().valueStream())
                .map(AlarmFields::read)
                .filter(Objects::nonNull)
                .sorted(Comparator.comparing(event -> event.state() == PlainState.OVER))
                .toList();
    }

    private String value(Role role) {
        return picked.containsKey(role) ? picked.get(role).value : "";
    }

    /** The places that the words do not name already. */
    private String place(String said) {
        var places = new StringJoiner(", ");
        for (Role role : WHERE) {
            if (!value(role).isEmpty() && !Phrases.says(places + " " + said, value(role))) {
                places.add(value(role));
            }
        }
        return places.toString();
    }

    /** An incident that is closed is over, but a valve that is closed may well be the alarm. */
    private static String wordOf(Leaf state) {
        boolean isOfAlarm = (state.within + state.name).matches(".*(?:alarm|alert|incident).*");
        if (isOfAlarm && state.value.matches("(?i)open|closed|inactive")) {
            return state.value.equalsIgnoreCase("open") ? "ACTIVE" : "CLEARED";
        }
        return state.value.matches("(?i)[\\d.-]+|true|false") ? "State " + state.value : state.value;
    }

    /** A pump that is not active is no all-clear. */
    private String stateWord() {
        Leaf active = picked.get(Role.ACTIVE);
        if (value(Role.ENDED).matches("(?i)true|yes|1")) {
            return "CLEARED";
        }
        Leaf state = picked.get(Role.STATE);
        if (state != null) {
            return wordOf(state);
        }
        if (active != null && active.value.matches("(?i)false|no|0")) {
            return active.name.equals("active") ? "INACTIVE" : "CLEARED";
        }
        if (active != null || picked.containsKey(Role.ENDED)) {
            return "ACTIVE";
        }
        return value(Role.SEVERITY);
    }

    /** Several events are over only if each of them is. */
    private static PlainState state(String word, List<Notification> events) {
        if (events.isEmpty()) {
            return PlainState.ofField(word);
        }
        Set<PlainState> states = events.stream()
                .map(event ->
                        event.state().or(PlainState.ofWords(event.words())).or(PlainState.ofField(word)))
                .collect(Collectors.toSet());
        return states.size() == 1 ? states.iterator().next() : PlainState.FIRING;
    }

    private static String shape(JsonNode document) {
        boolean hasMessage =
                !Document.text(document, "title", "message", "text", "msg").isEmpty();
        return requireNonNullElse(Cards.service(document), hasMessage ? "message" : "guessed");
    }

    private static Notification.Markup markup(JsonNode document) {
        String format = Document.text(document, "format")
                + document.at("/extras/client::display/contenttype").asText();
        if (Cards.service(document) != null) {
            return Notification.Markup.CHAT;
        }
        if (format.endsWith("markdown") || Document.text(document, "markdown").matches("(?i)true|yes|1")) {
            return Notification.Markup.MARKDOWN;
        }
        return format.endsWith("html") ? Notification.Markup.HTML : Notification.Markup.UNKNOWN;
    }
}
