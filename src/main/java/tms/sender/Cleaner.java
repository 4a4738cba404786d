package tms.sender;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.parser.Parser;
import tms.message.RadioText;

/** Takes markup out of a sender's words. What only looks like markup stays, such as 3*4, pump_2_low and "&lt;5 bar". */
public final class Cleaner {
    private static final String BLOCK_TAGS = "br|p|div|li|ul|ol|tr|table|h[1-6]|hr|pre|blockquote";
    private static final String OTHER_TAGS =
            "b|i|u|a|em|strong|span|font|code|small|td|th|tbody|thead|img|html|body|head";
    private static final Pattern TAG_NAME = Pattern.compile("(?i)" + BLOCK_TAGS + "|" + OTHER_TAGS);
    private static final Pattern SURE_TAG = Pattern.compile("(?i)<br ?/?>|<p>|</(?:" + TAG_NAME + ")>");
    private static final Pattern WHOLE_PAGE = Pattern.compile("(?i)<(?:!doctype html|html|body|style|table)[\\s>]");
    private static final Pattern TAG = Pattern.compile(
            "(?i)</?(?:(" + BLOCK_TAGS + ")|" + OTHER_TAGS + ")(?:\\s[^<>=]{0,100}=[^<>]{0,1000})?\\s?/?>");

    private static final Pattern ENTITY =
            Pattern.compile("&(?:lt|gt|amp|quot|apos|nbsp|deg|[aouAOU]uml|eacute|#\\d{2,6}|#x\\p{XDigit}{2,5});");

    /** A line that only draws a line, as under a heading. */
    private static final Pattern RULE = Pattern.compile("(?m)^[-=*_~#+|]{3}[-=*_~#+| ]*+$");

    private static final Pattern SURE_HEADING = Pattern.compile("(?m)^#{2,6} +\\p{L}[^#\\n]*+$");

    private static final Pattern FENCE = Pattern.compile("(?m)^```\\w{0,20}$|```");
    private static final Pattern CODE = Pattern.compile("(?<![\\w`])`([^`\\n]{1,500})`(?![\\w`])");
    private static final Pattern LINK = Pattern.compile("!?\\[([^\\]\\[\\n]{0,300})]\\(https?://[^\\s)]{1,2000}\\)");
    private static final Pattern SLACK_LINK =
            Pattern.compile("<(?:https?://|mailto:|[#@!])[^\\s|<>]{1,2000}(?:\\|([^<>]{0,300}))?>");

    /** A mention, a time or a server's own emoji, which only Discord can show. */
    private static final Pattern DISCORD_MARK =
            Pattern.compile("@everyone\\b|@here\\b|<t:\\d++(?::\\w)?>|<a?:\\w++:\\d++>");

    private static final Pattern BOLD = emphasis("\\*\\*");
    private static final List<Pattern> DECLARED_EMPHASIS =
            List.of(emphasis("__"), emphasis("~~"), emphasis("\\*"), emphasis("_"));
    private static final Pattern HEADING = Pattern.compile("(?m)^#{1,6} +|^> (?!\\d)");
    private static final Pattern ESCAPED_MARK = Pattern.compile("\\\\([_*`#\\[\\]().!-])");

    /** A drive, a share, a backslash that is no line break, or a user of a domain. */
    private static final Pattern PATH =
            Pattern.compile("^\\W?[A-Za-z]:\\\\|\\\\[^nr]|\\\\r(?!\\\\n)|^[A-Z][A-Z\\d-]++\\\\n[a-z]|^\\.{1,2}\\\\");

    private static final Pattern WORD = Pattern.compile("\\S++");
    private static final Pattern SPACE = Pattern.compile("[\\p{Z}\\p{Cc}\\uFEFF\\u200B]++");

    private Cleaner() {}

    private static Pattern emphasis(String mark) {
        return Pattern.compile("(?<![\\p{L}\\p{N}*_~])" + mark + "(?![\\s*_~])([^\\n]{1,300}?)(?<![\\s*_~])" + mark
                + "(?![\\p{L}\\p{N}*_~])");
    }

    static boolean isHtmlTag(String name) {
        return TAG_NAME.matcher(name).matches();
    }

    static String clean(String words, Notification.Markup markup) {
        boolean isPage =
                markup == Notification.Markup.HTML || WHOLE_PAGE.matcher(words).find();
        String given = isPage ? tidy(HtmlText.of(words, false)) : Phrases.bounded(words);
        String text = withLineBreaks(RadioText.withoutTerminalCodes(given).replace("\0", ""));
        boolean hasTags = !isPage && SURE_TAG.matcher(text).find();
        if (hasTags) {
            text = Parser.unescapeEntities(
                    TAG.matcher(text).replaceAll(tag -> tag.group(1) == null ? spaceForCell(tag.group()) : "\n"),
                    false);
        }
        text = withoutMarkdown(text, markup == Notification.Markup.MARKDOWN || markup == Notification.Markup.CHAT);
        if (markup == Notification.Markup.CHAT) {
            text = SLACK_LINK.matcher(DISCORD_MARK.matcher(text).replaceAll("")).replaceAll(Cleaner::wordsOfSlackLink);
        }
        if (!isPage && !hasTags) {
            text = ENTITY.matcher(text)
                    .replaceAll(entity -> Matcher.quoteReplacement(Parser.unescapeEntities(entity.group(), false)));
        }
        text = StatusWords.replaceShortCodes(withoutRules(text), markup == Notification.Markup.CHAT);
        // A plain text keeps its own spacing.
        return text.equals(given) && markup == Notification.Markup.UNKNOWN ? text : tidy(text);
    }

    /** A text of nothing else stays. */
    private static String withoutRules(String text) {
        String rest = RULE.matcher(text).replaceAll("");
        return rest.isBlank() ? text : rest;
    }

    private static String spaceForCell(String tag) {
        return tag.matches("(?i)</t[dh]>") ? " " : "";
    }

    private static String wordsOfSlackLink(MatchResult link) {
        String address = link.group().startsWith("<h")
                ? link.group().substring(1, link.group().length() - 1)
                : "";
        return Matcher.quoteReplacement(requireNonNullElse(link.group(1), address));
    }

    /** A script that cannot write a line break writes its escape. */
    private static String withLineBreaks(String text) {
        if (!text.contains("\\n")) {
            return text;
        }
        return WORD.matcher(text)
                .replaceAll(word -> Matcher.quoteReplacement(
                        PATH.matcher(word.group()).find()
                                ? word.group()
                                : word.group().replace("\\r\\n", "\n").replace("\\n", "\n")));
    }

    /** The marks that plain text uses too are taken out only where the sender says, or shows, that it writes Markdown. */
    private static String withoutMarkdown(String words, boolean declared) {
        String text = FENCE.matcher(words).replaceAll("");
        text = CODE.matcher(text).replaceAll("$1");
        text = LINK.matcher(text).replaceAll("$1");
        text = BOLD.matcher(text).replaceAll("$1");
        boolean isShown =
                SURE_HEADING.matcher(words).find() || LINK.matcher(words).find();
        if (!declared && !isShown) {
            return text;
        }
        for (Pattern emphasis : DECLARED_EMPHASIS) {
            text = emphasis.matcher(text).replaceAll("$1");
        }
        return ESCAPED_MARK.matcher(HEADING.matcher(text).replaceAll("")).replaceAll("$1");
    }

    /** With single spaces, and nothing that only a terminal or an editor would read. */
    public static String oneLine(String text) {
        return SPACE.matcher(RadioText.withoutTerminalCodes(text))
                .replaceAll(" ")
                .strip();
    }

    private static String tidy(String text) {
        return Phrases.lines(text.lines().map(Cleaner::oneLine));
    }
}
