package tms.sender;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the emoji and tags that say how things stand into words, since a radio shows neither, and drops the decorative ones. */
final class StatusWords {
    /** The states, each with its tags, its emoji, and the words by which a text says it already. */
    private enum Status {
        ALARM(
                "red_circle rotating_light x no_entry no_entry_sign bangbang exclamation sos skull fire stop_sign red_square"
                        + " alarm critical down error failure firing",
                "🔴🚨❌⛔🚫‼❗🆘💀🔥🛑🟥",
                "alarm|alert\\w*|down|critical|fail\\w*|error|firing|fire|problem|emergency"),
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

        /** In "Alert: pressure up", nothing says that all is well. */
        boolean isSaidBy(String text) {
            return said.matcher(text).find()
                    && (this != OK || !ALARM.said.matcher(text).find());
        }
    }

    private static final Pattern SHORT_CODE = Pattern.compile("(?<![\\w:]):([a-z+][a-z0-9_+-]{0,40}):(?![\\w])");
    private static final int NEAR = 12;

    private StatusWords() {}

    /** Slack and Discord write an emoji by its name between colons. Elsewhere only the known names are taken for such. */
    static String replaceShortCodes(String text, boolean all) {
        return SHORT_CODE.matcher(text).replaceAll(code -> {
            Status status = ofTag(code.group(1));
            if (status != null && (all || code.group(1).length() > 2)) {
                return Character.toString(status.emoji.codePointAt(0));
            }
            return all ? "" : Matcher.quoteReplacement(code.group());
        });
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

    /** Puts the first tag that is a state before the text, unless the text says it. */
    static String withTags(String text, List<String> tags) {
        Status status = tags.stream()
                .map(StatusWords::ofTag)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return status == null || status.isSaidBy(text) ? text : Phrases.titled(status.name(), text);
    }

    /** Where a text has several states, as in a list of pumps, each emoji speaks only for the words beside it. */
    static String replaceEmoji(String text) {
        if (text.codePoints().noneMatch(StatusWords::isEmoji)) {
            return text;
        }
        Set<Status> states = text.codePoints()
                .mapToObj(StatusWords::ofEmoji)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        boolean saidAnywhere = states.size() == 1 && states.iterator().next().isSaidBy(text);
        var out = new StringBuilder();
        for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
            int c = text.codePointAt(at);
            Status status = ofEmoji(c);
            if (!isEmoji(c) && !(c == 0x200D && at > 0 && isEmoji(text.codePointBefore(at)))) {
                out.appendCodePoint(c);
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
        return words.isBlank() ? nameOfFirst(text) : words;
    }

    private static boolean isSaidNear(Status status, StringBuilder before, String after) {
        boolean justWritten = before.substring(Math.max(0, before.length() - NEAR))
                .stripTrailing()
                .endsWith(status.name());
        return justWritten
                || status.said.matcher(after.lines().findFirst().orElse("")).find();
    }

    /** A text of nothing but an emoji still goes out. */
    private static String nameOfFirst(String text) {
        return text.codePoints()
                .filter(c -> isEmoji(c) && Character.getType(c) == Character.OTHER_SYMBOL)
                .mapToObj(c -> Character.getName(c).toLowerCase(Locale.ROOT))
                .findFirst()
                .orElse("");
    }

    private static boolean isEmoji(int c) {
        boolean isSymbol = Character.getType(c) == Character.OTHER_SYMBOL;
        boolean inOldBlocks =
                (c >= 0x231A && c <= 0x23FF) || (c >= 0x2600 && c <= 0x27BF) || (c >= 0x2B00 && c <= 0x2BFF);
        boolean isModifier = c == 0xFE0F || c == 0xFE0E || c == 0x20E3 || (c >= 0xE0020 && c <= 0xE007F);
        return (c >= 0x1F000 && c <= 0x1FAFF) || (isSymbol && inOldBlocks) || isModifier || c == '‼' || c == 'ℹ';
    }
}
