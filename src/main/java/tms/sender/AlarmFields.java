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
        STATE("state status statevalue hoststate servicestate"),
        ENDED("resolved cleared recovered isresolved iscleared"),
        ACTIVE("active firing isactive"),
        SEVERITY("severity"),
        DEVICE("device camera channelname host instance machine equipment source"),
        NAME("name"),
        PART("sensor service check monitor rule"),
        SITE("site building plant"),
        ROOM("location place zone area room"),
        STREET("address street"),
        HOUSE("housenumber streetnumber"),
        TOWN("city town"),
        TITLE("title subject summary headline"),
        EVENT("alarm alert event trigger problem keyword alarmtype alerttype eventtype"),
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

    private static final Pattern EVENTS =
            Pattern.compile("events?|alarms?|alerts?|incidents|problems|notifications|messages|items|records|data");
    private static final Pattern NEVER_SHOWN =
            Pattern.compile(".*(?:token|password|secret|apikey|actions?|buttons?)|topic");

    /** A value, with the names of the objects around it. */
    private record Leaf(List<String> within, String name, String value) {
        /** Its name as the table has it; null if it has none there. */
        @Nullable
        String known() {
            String bare = ROLES.containsKey(name) ? name : AFFIX.matcher(name).replaceAll("");
            return ROLES.containsKey(bare) ? bare : null;
        }
    }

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
        return new Leaf(List.of(), Suggestions.letters(name), "").known() != null;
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
            // "alarm": true tells the state, and not what has happened.
            boolean isFlag = name.matches("alarm|alert") && value.matches("(?i)true|false");
            leaves.add(new Leaf(within, isFlag ? "firing" : name, value));
        }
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
                        || (WHERE.contains(role) && WHERE.contains(ROLES.get(object))));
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
        return Phrases.bounded(Stream.concat(Stream.of(listed(fields.leaves.stream())), inLists)
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n")));
    }

    private static String listed(Stream<Leaf> leaves) {
        return leaves.map(leaf -> (leaf.name + " " + leaf.value).strip()).collect(Collectors.joining(", "));
    }

    private @Nullable Notification notification(JsonNode document) {
        String title = Phrases.merged(value(Role.TITLE), value(Role.EVENT));
        List<String> cards = Cards.lines(document);
        String body = Phrases.distinctLines(
                Stream.concat(Stream.of(value(Role.MESSAGE), value(Role.DETAIL)), cards.stream()));
        boolean hasWords = !title.isEmpty() || !body.isEmpty();
        List<Notification> events = lists.stream()
                .filter(list -> cards.isEmpty()
                        && (!hasWords || EVENTS.matcher(list.getKey()).matches()))
                .flatMap(list -> list.getValue().valueStream())
                .map(AlarmFields::read)
                .filter(Objects::nonNull)
                // What still fires must not be cut off.
                .sorted(Comparator.comparing(event -> event.state() == PlainState.OVER))
                .toList();
        if (!hasWords && events.isEmpty() && WHERE.stream().noneMatch(picked::containsKey)) {
            return null;
        }

        String measured = hasWords || !events.isEmpty()
                ? (value(Role.VALUE) + (picked.containsKey(Role.VALUE) ? " " + Document.text(document, "unit") : ""))
                        .strip()
                : listed(leaves.stream()
                        .filter(leaf -> !picked.containsValue(leaf) || ROLES.get(leaf.known()) == Role.VALUE));
        String rest = Stream.concat(
                        Stream.of(body, Phrases.says(title + " " + body, measured) ? "" : measured),
                        events.stream().map(Notification::words))
                .filter(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
        String said = Phrases.bounded(title + " " + rest);
        String state = stateWord();
        String head = Phrases.titled(Phrases.says(said, state) ? "" : state, Phrases.titled(place(said), title));
        return new Notification(
                shape(document), head, Phrases.bounded(rest), markup(document), state(state, events), null, null);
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

    /** A pump that is not active may well be the alarm, so that is no all-clear. */
    private String stateWord() {
        Leaf active = picked.get(Role.ACTIVE);
        if (value(Role.ENDED).matches("(?i)true|yes|1")) {
            return "CLEARED";
        }
        if (picked.containsKey(Role.STATE)) {
            return value(Role.STATE).matches("(?i)[\\d.-]+|true|false")
                    ? "State " + value(Role.STATE)
                    : value(Role.STATE);
        }
        if (active != null && active.value.matches("(?i)false|no|0")) {
            return active.name.equals("active") ? "INACTIVE" : "CLEARED";
        }
        if (active != null || picked.containsKey(Role.ENDED)) {
            return "ACTIVE";
        }
        return value(Role.SEVERITY).matches("(?i)\\d+|normal|info.*") ? "" : value(Role.SEVERITY);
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
