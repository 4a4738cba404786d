package tms.sender;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.PlainState;

/** Turns the emoji and tags that say how things stand into words, since a radio shows neither, and drops the decorative ones. */
final class StatusWords {
    /** The states, the worst first. Each has its emoji and its tags, and the words by which a text says it already. */
    private enum Status {
        ALARM(
                "🔴 🚨 ❌ ⛔ 🚫 ‼ ❗ 🆘 💀 🔥 🛑 🟥 red_circle rotating_light x no_entry no_entry_sign bangbang exclamation sos skull"
                        + " fire stop_sign red_square alarm critical down error failure firing",
                "alarm|alert\\w*|down|critical|fail\\w*|error|firing|fire|problem|emergency|(?-i:\\w+Down)"),
        WARNING("⚠ 🟡 🟠 warning yellow_circle orange_circle large_yellow_circle large_orange_circle", "warn\\w*"),
        OK(
                "✅ ✔ ✓ 🟢 ☑ 🆗 👍 🟩 white_check_mark heavy_check_mark green_circle large_green_circle ballot_box_with_check ok +1"
                        + " thumbsup green_square cleared recovered resolved success up",
                "ok|up|resolved|recover\\w*|cleared|restored|success\\w*"),
        DOWN("⬇ arrow_down", "down|low"),
        UP("⬆ arrow_up", "up|high");

        final String signs;
        final Pattern said;

        Status(String signs, String said) {
            this.signs = signs;
            this.said = Pattern.compile("(?i)(?<!not )\\b(?:" + said + ")\\b");
        }

        boolean has(String sign) {
            String name = sign.strip().toLowerCase(Locale.ROOT);
            return !name.contains(" ") && (" " + signs + " ").contains(" " + name + " ");
        }

        boolean isSaidBy(String text) {
            return this == OK
                    ? PlainState.readsAsOver(text.replaceAll("\\p{So}\uFE0F? ?", ""))
                    : said.matcher(text).find();
        }
    }

    /** A picture or one of its modifiers, and the joiner that may follow it. */
    private static final Pattern EMOJI =
            Pattern.compile("([\\x{1F000}-\\x{1FAFF}‼ℹ[\\p{So}&&[\\u231A-\\u23FF\\u2600-\\u27BF\\u2B00-\\u2BFF]]"
                    + "\\uFE0E\\uFE0F\\u20E3\\x{E0020}-\\x{E007F}])\\u200D?");

    private static final Pattern SHORT_CODE = Pattern.compile("(?<![\\w:]):([a-z+][a-z0-9_+-]{0,40}):(?![\\w])");
    /** Before these, an emoji is the subject of its sentence. */
    private static final Pattern SAYS_WHERE =
            Pattern.compile("\uFE0F? (?:in|at|on|near|by|im|bei|needed|detected|reported)\\b");

    /** Signs of harm and of help. Other pictures are news only where a sentence goes on from them, and some never are. */
    private static final String NEWS = "💧🌊🚑🚒🚓💥☢☣🌪";

    private static final String DECORATION = "🎉🚀📢📣🔔📊📌✨ℹ";

    private static final Map<String, String> TAGS_OF_COLOURS =
            Map.of("good", "ok", "warning", "warning", "danger", "alarm");
    private static final String FIRE = "🔥";

    /** How far from an emoji the words may be that say its state, and those that say its name. */
    private static final int NEAR = 12;

    private static final int LINE = 80;

    private StatusWords() {}

    /** Slack and Discord write an emoji by its name between colons. Elsewhere only the known names are taken for such. */
    static String replaceShortCodes(String text, boolean all) {
        return SHORT_CODE.matcher(text).replaceAll(code -> {
            Status status = worst(List.of(code.group(1)));
            if (status != null && (all || code.group(1).length() > 2)) {
                return code.group(1).equals("fire") ? FIRE : status.signs.split(" ", 2)[0];
            }
            return all ? emojiNamed(code.group(1)) : Matcher.quoteReplacement(code.group());
        });
    }

    private static String emojiNamed(String code) {
        try {
            String sign = Character.toString(Character.codePointOf(code.replace('_', ' ')));
            return EMOJI.matcher(sign).matches() ? sign : "";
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
        Status status = worst(tags);
        if (status == null && EMOJI.matcher(text).lookingAt()) {
            List<String> emoji = emojiIn(text);
            status = states(emoji).size() == 1 ? worst(emoji.subList(0, 1)) : null;
        }
        if (status == Status.OK) {
            return PlainState.OVER;
        }
        return status == Status.ALARM || status == Status.WARNING ? PlainState.FIRING : PlainState.UNSAID;
    }

    private static List<Status> states(List<String> signs) {
        return Stream.of(Status.values())
                .filter(status -> signs.stream().anyMatch(status::has))
                .toList();
    }

    private static @Nullable Status worst(List<String> signs) {
        return states(signs).stream().findFirst().orElse(null);
    }

    private static List<String> emojiIn(String text) {
        return EMOJI.matcher(text).results().map(emoji -> emoji.group(1)).toList();
    }

    /** Puts the state of the tags before the text, unless the text says it. */
    static String withTags(String text, List<String> tags) {
        Status status = worst(tags);
        return status == null || status.isSaidBy(text) ? text : Phrases.titled(status.name(), text);
    }

    /** Where a text has several states, as in a list of pumps, each emoji speaks only for the words beside it. */
    static String replaceEmoji(String text) {
        List<String> all = emojiIn(text);
        if (all.isEmpty()) {
            return text;
        }
        List<Status> states = states(all);
        boolean saidAnywhere = states.size() == 1 && states.get(0).isSaidBy(text);
        var out = new StringBuilder();
        Matcher emoji = EMOJI.matcher(text);
        while (emoji.find()) {
            emoji.appendReplacement(out, " ");
            Status status = worst(List.of(emoji.group(1)));
            String after = text.substring(emoji.end(1), Math.min(text.length(), emoji.start() + NEAR));
            if (isNews(emoji.group(1), text, emoji.start(), after)) {
                out.append(name(emoji.group(1))).append(' ');
            } else if (status != null && !saidAnywhere && !isSaidNear(status, out, after)) {
                out.append(status.name()).append(' ');
            }
        }
        String words = emoji.appendTail(out)
                .toString()
                .replaceAll(" {2,}", " ")
                .replaceAll("(?m)(?<=^|[\\[(]) | (?=$|[\\])]|[,.:!](?!\\w))", "");
        return words.isBlank() ? name(all.get(0)) : words;
    }

    private static boolean isSaidNear(Status status, StringBuilder before, String after) {
        boolean justWritten = before.substring(Math.max(0, before.length() - LINE))
                .stripTrailing()
                .endsWith(status.name());
        return justWritten
                || status.said.matcher(after.lines().findFirst().orElse("")).find();
    }

    /** As in "🔥 in hall 3". Monitors put a fire before any alarm, so there it takes more to mean one. */
    private static boolean isNews(String emoji, String text, int at, String after) {
        boolean isSubject = SAYS_WHERE.matcher(after).lookingAt()
                || (after.isBlank() && (at == 0 || text.startsWith(": ", at - 2)));
        if (worst(List.of(emoji)) != null || DECORATION.contains(emoji)) {
            return emoji.equals(FIRE) && isSubject;
        }
        boolean goesOn = after.matches("(?s)\uFE0F? \\p{Ll}.*");
        String around = text.substring(Math.max(0, at - LINE), Math.min(text.length(), at + LINE));
        return (isSubject || goesOn || NEWS.contains(emoji)) && !Phrases.says(around, name(emoji));
    }

    /** Empty for a modifier. */
    private static String name(String emoji) {
        return emoji.matches("\\p{So}")
                ? Character.getName(emoji.codePointAt(0)).toLowerCase(Locale.ROOT)
                : "";
    }
}
