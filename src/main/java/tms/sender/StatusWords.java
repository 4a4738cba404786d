package tms.sender;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.PlainState;

/** Turns the emoji and tags that say how things stand into words, since a radio shows neither, and drops the decorative ones. */
final class StatusWords {
    /** The states, each with its tags, its emoji, and the words by which a text says it already. */
    private enum Status {
        ALARM(
                "red_circle rotating_light x no_entry no_entry_sign bangbang exclamation sos skull fire stop_sign red_square"
                        + " alarm critical down error failure firing",
                "🔴🚨❌⛔🚫‼❗🆘💀🔥🛑🟥",
                "alarm|alert\\w*|down|critical|fail\\w*|error|firing|fire|problem|emergency|(?-i:\\w+Down)"),
        WARNING("warning yellow_circle orange_circle large_yellow_circle large_orange_circle", "⚠🟡🟠", "warn\\w*"),
        OK(
                "white_check_mark heavy_check_mark green_circle large_green_circle ballot_box_with_check ok +1 thumbsup green_square"
                        + " cleared recovered resolved success up",
                "✅✔✓🟢☑🆗👍🟩",
                "ok|up|resolved|recover\\w*|cleared|restored|success\\w*"),
        DOWN("arrow_down", "⬇", "down|low"),
        UP("arrow_up", "⬆", "up|high");

        final String tags;
        final String emoji;
        final Pattern said;

        Status(String tags, String emoji, String said) {
            this.tags = tags;
            this.emoji = emoji;
            this.said = Pattern.compile("(?i)(?<!not )\\b(?:" + said + ")\\b");
        }

        boolean isSaidBy(String text) {
            return this == OK
                    ? PlainState.readsAsOver(text.replaceAll("\\p{So}\uFE0F? ?", ""))
                    : said.matcher(text).find();
        }
    }

    private static final Pattern SHORT_CODE = Pattern.compile("(?<![\\w:]):([a-z+][a-z0-9_+-]{0,40}):(?![\\w])");
    /** Before these, an emoji is the subject of its sentence. */
    private static final Pattern SAYS_WHERE =
            Pattern.compile("\uFE0F? (?:in|at|on|near|by|im|bei|needed|detected|reported)\\b");

    /** Signs of harm and of help. Other pictures are news only where a sentence goes on from them, and some never are. */
    private static final String NEWS = "💧🌊🚑🚒🚓💥☢☣🌪";

    private static final String DECORATION = "🎉🚀📢📣🔔📊📌✨ℹ";

    private static final Map<String, String> TAGS_OF_COLOURS =
            Map.of("good", "ok", "warning", "warning", "danger", "alarm");
    private static final int FIRE = 0x1F525;

    /** How far from an emoji the words may be that say its state, and those that say its name. */
    private static final int NEAR = 12;

    private static final int LINE = 80;

    private StatusWords() {}

    /** Slack and Discord write an emoji by its name between colons. Elsewhere only the known names are taken for such. */
    static String replaceShortCodes(String text, boolean all) {
        return SHORT_CODE.matcher(text).replaceAll(code -> {
            Status status = ofTag(code.group(1));
            if (status != null && (all || code.group(1).length() > 2)) {
                return Character.toString(code.group(1).equals("fire") ? FIRE : status.emoji.codePointAt(0));
            }
            return all ? emojiNamed(code.group(1)) : Matcher.quoteReplacement(code.group());
        });
    }

    private static String emojiNamed(String code) {
        try {
            int c = Character.codePointOf(code.replace('_', ' '));
            return isEmoji(c) ? Character.toString(c) : "";
        } catch (IllegalArgumentException e) {
            return "";
        }
    }

    /** ntfy's tags, Apprise's type, or the colours of Slack's attachments. */
    static List<String> tagsIn(Document document) {
        JsonNode root = document.root();
        String tags = root.has("version") && root.has("type") ? document.at("type") : document.at("tags");
        Stream<String> colours = root.path("attachments")
                .valueStream()
                .map(card -> TAGS_OF_COLOURS.getOrDefault(Document.text(card, "color"), ""));
        return Stream.concat(Stream.of(Objects.requireNonNullElse(tags, "").split(",", -1)), colours)
                .toList();
    }

    /** By the tags, or else by the emoji, if the text starts with one and no other contradicts it. */
    static PlainState stateOf(List<String> tags, String text) {
        Status status = ofTags(tags);
        if (status == null && statesOfEmoji(text).size() == 1) {
            status = ofEmoji(text.codePointAt(0));
        }
        if (status == Status.OK) {
            return PlainState.OVER;
        }
        return status == Status.ALARM || status == Status.WARNING ? PlainState.FIRING : PlainState.UNSAID;
    }

    /** The worst counts. */
    private static @Nullable Status ofTags(List<String> tags) {
        return tags.stream()
                .map(StatusWords::ofTag)
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    private static Set<Status> statesOfEmoji(String text) {
        return text.codePoints()
                .filter(StatusWords::isEmoji)
                .mapToObj(StatusWords::ofEmoji)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
    }

    private static @Nullable Status ofTag(String tag) {
        return Stream.of(Status.values())
                .filter(status ->
                        List.of(status.tags.split(" ", -1)).contains(tag.strip().toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElse(null);
    }

    private static @Nullable Status ofEmoji(int c) {
        return Stream.of(Status.values())
                .filter(status -> c > 127 && status.emoji.indexOf(c) >= 0)
                .findFirst()
                .orElse(null);
    }

    /** Puts the state of the tags before the text, unless the text says it. */
    static String withTags(String text, List<String> tags) {
        Status status = ofTags(tags);
        return status == null || status.isSaidBy(text) ? text : Phrases.titled(status.name(), text);
    }

    /** Where a text has several states, as in a list of pumps, each emoji speaks only for the words beside it. */
    static String replaceEmoji(String text) {
        if (text.codePoints().noneMatch(StatusWords::isEmoji)) {
            return text;
        }
        Set<Status> states = statesOfEmoji(text);
        boolean saidAnywhere = states.size() == 1 && states.iterator().next().isSaidBy(text);
        var out = new StringBuilder();
        for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
            int c = text.codePointAt(at);
            Status status = ofEmoji(c);
            if (!isEmoji(c) && !(c == 0x200D && at > 0 && isEmoji(text.codePointBefore(at)))) {
                out.appendCodePoint(c);
            } else if (isNews(c, text, at)) {
                out.append(' ').append(name(c)).append(' ');
            } else if (status == null
                    || saidAnywhere
                    || isSaidNear(status, out, text.substring(at, Math.min(text.length(), at + NEAR)))) {
                out.append(' ');
            } else {
                out.append(' ').append(status.name()).append(' ');
            }
        }
        String words = out.toString()
                .replaceAll(" {2,}", " ")
                .replaceAll("(?m)(?<=^|[\\[(]) | (?=$|[\\])]|[,.:!](?!\\w))", "");
        return words.isBlank() ? name(text.strip().codePointAt(0)) : words;
    }

    private static boolean isSaidNear(Status status, StringBuilder before, String after) {
        boolean justWritten = before.substring(Math.max(0, before.length() - NEAR))
                .stripTrailing()
                .endsWith(status.name());
        return justWritten
                || status.said.matcher(after.lines().findFirst().orElse("")).find();
    }

    /** As in "🔥 in hall 3". Monitors put a fire before any alarm, so there it takes more to mean one. */
    private static boolean isNews(int c, String text, int at) {
        String after = text.substring(at + Character.charCount(c), Math.min(text.length(), at + NEAR));
        boolean isSubject = SAYS_WHERE.matcher(after).lookingAt()
                || (after.isBlank() && (at == 0 || text.startsWith(": ", at - 2)));
        if (ofEmoji(c) != null || DECORATION.indexOf(c) >= 0) {
            return c == FIRE && isSubject;
        }
        boolean goesOn = after.matches("(?s)\uFE0F? \\p{Ll}.*");
        return Character.getType(c) == Character.OTHER_SYMBOL
                && (isSubject || goesOn || NEWS.indexOf(c) >= 0)
                && !Phrases.says(text.substring(Math.max(0, at - LINE), Math.min(text.length(), at + LINE)), name(c));
    }

    private static String name(int c) {
        return Character.getType(c) == Character.OTHER_SYMBOL
                ? Character.getName(c).toLowerCase(Locale.ROOT)
                : "";
    }

    private static boolean isEmoji(int c) {
        boolean isSymbol = Character.getType(c) == Character.OTHER_SYMBOL;
        boolean inOldBlocks =
                (c >= 0x231A && c <= 0x23FF) || (c >= 0x2600 && c <= 0x27BF) || (c >= 0x2B00 && c <= 0x2BFF);
        boolean isModifier = c == 0xFE0F || c == 0xFE0E || c == 0x20E3 || (c >= 0xE0020 && c <= 0xE007F);
        return (c >= 0x1F000 && c <= 0x1FAFF) || (isSymbol && inOldBlocks) || isModifier || c == '‼' || c == 'ℹ';
    }
}
