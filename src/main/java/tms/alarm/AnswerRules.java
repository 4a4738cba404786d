package tms.alarm;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.strings.Unicode;

/**
 * Decides which question a radio's text answers, if any. No field of the protocol says so, and a needless escalation is
 * cheap, so a text that leaves any doubt answers none.
 */
final class AnswerRules {
    /** Lower numbers are never given, so that "OK 5" can mean five minutes. */
    static final int FIRST_NUMBER = 100;

    private static final String REFUSAL = "no";
    private static final String COMMA = ",";

    /** What people add to an answer without taking it back. */
    private static final Pattern PLEASANTRIES = Pattern.compile(
            "(?:(?:that|then|thanks|thank you|thx|going|coming|now|on my way|on it|will do|got it|ok|okay|yes|copy|roger"
                    + "|no (?:problems?|probs?|worries|sweat)|not a problem|(?:in )?\\d{1,2}(?: ?(?:min|mins|minutes))?)(?: |$))*+");

    private static final Pattern HARMLESS_NEGATION =
            Pattern.compile("\\b(no (problems?|probs?|worries|issue|sweat|trouble)|not a problem|dont worry)\\b");

    /** The words by which a person says that they cannot. */
    private static final Set<String> EXCUSES = Set.of(
            "no",
            "not",
            "nope",
            "never",
            "negative",
            "cant",
            "cannot",
            "wont",
            "dont",
            "unable",
            "couldnt",
            "unavailable",
            "busy",
            "sick",
            "ill",
            "away",
            "off",
            "stuck",
            "but",
            "sorry",
            "else");

    private static final Pattern QUESTION_MARK = Pattern.compile("[?¿؟]");
    private static final Pattern WORD = Pattern.compile("#?[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}'’-]*+|,");
    private static final Pattern MARKED_NUMBER = Pattern.compile("#\\d+");
    private static final Pattern BARE_NUMBER = Pattern.compile("[1-9]\\d{2,}");

    /** Where a question stands for a text that comes now. */
    enum State {
        OPEN,
        /** Nobody has answered, so it can still be taken by its number. */
        GIVEN_UP,
        /** Someone has it, or it is over. */
        CLOSED
    }

    /**
     * A question as it was put to the text's sender, or to a talkgroup that the sender may be in.
     *
     * @param reached its place in the order in which questions were acknowledged or, where none can be, sent; 0 if it has
     *     not got that far
     */
    record Asked(long questionId, int number, State state, Expectation expect, boolean toTalkgroup, long reached) {}

    /** What a text does to a question. */
    enum Effect {
        NONE,
        ANSWERS,
        /** The sender will not act, so the next target need not wait. */
        DECLINES,
        /** It would have answered, if the question had still needed that. */
        TOO_LATE
    }

    /** The question is 0 if there is no effect. */
    record Verdict(Effect effect, long questionId) {
        static final Verdict NONE = new Verdict(Effect.NONE, 0);
    }

    private AnswerRules() {}

    /** The flag says whether the radio has been sent a plain text since, for which a bare "yes" may be meant. */
    static Verdict judge(String text, String addressField, List<Asked> asked, boolean plainTextSince) {
        List<String> tokens = tokens(text);
        Set<String> numbers = takeNumbers(tokens, asked);
        if (!addressField.isEmpty() || numbers.size() > 1) {
            return Verdict.NONE;
        }
        boolean numbered = !numbers.isEmpty();
        List<Asked> ways = numbered ? named(numbers, asked) : latest(asked);
        if (ways.isEmpty()) {
            return Verdict.NONE;
        }
        Asked question = ways.get(0);
        boolean privately = ways.stream().anyMatch(way -> !way.toTalkgroup);
        boolean inDoubt = plainTextSince || (!privately && !question.expect.typed());
        if (!numbered && (inDoubt || question.state != State.OPEN)) {
            return Verdict.NONE;
        }
        boolean asksBack = QUESTION_MARK
                .matcher(Unicode.normalize(text, Normalizer.Form.NFKC))
                .find();
        List<String> words = withoutCommas(tokens);
        if (question.expect.takesAnything()
                || (!asksBack && ((numbered && words.isEmpty()) || agrees(tokens, question.expect)))) {
            return new Verdict(question.state == State.CLOSED ? Effect.TOO_LATE : Effect.ANSWERS, question.questionId);
        }
        // One radio cannot decline for a whole talkgroup.
        return privately && !asksBack && question.state == State.OPEN && declines(words)
                ? new Verdict(Effect.DECLINES, question.questionId)
                : Verdict.NONE;
    }

    /** Whether a text begins as expected, has only pleasantries before any comma or number, and takes nothing back. */
    private static boolean agrees(List<String> tokens, Expectation expect) {
        List<String> text = tokens.stream().dropWhile(COMMA::equals).toList();
        int matched = expect.matchedWords(text);
        List<String> rest = text.subList(matched, text.size());
        String beforeComma = String.join(
                " ", rest.stream().takeWhile(token -> !token.equals(COMMA)).toList());
        String further = String.join(" ", withoutCommas(rest)).replaceAll("['’]", "");
        return matched > 0
                && PLEASANTRIES.matcher(beforeComma).matches()
                && Stream.of(HARMLESS_NEGATION.matcher(further).replaceAll("").split(" ", -1))
                        .noneMatch(EXCUSES::contains);
    }

    private static boolean declines(List<String> words) {
        return !words.isEmpty()
                && words.get(0).equals(REFUSAL)
                && !HARMLESS_NEGATION.matcher(String.join(" ", words)).lookingAt();
    }

    /** The open question that a radio itself has been shown last; null if there is none. */
    static @Nullable Asked latestOpen(List<Asked> asked) {
        return asked.stream()
                .filter(way -> way.state == State.OPEN && !way.toTalkgroup && way.reached != 0)
                .max(Comparator.comparingLong(Asked::reached))
                .orElse(null);
    }

    /** The words of a text in lower case, without the punctuation between them. */
    static List<String> words(String text) {
        return withoutCommas(tokens(text));
    }

    private static List<String> withoutCommas(List<String> tokens) {
        return tokens.stream().filter(token -> !token.equals(COMMA)).toList();
    }

    private static List<String> tokens(String text) {
        List<String> tokens = new ArrayList<>();
        Matcher word = WORD.matcher(Unicode.normalize(text, Normalizer.Form.NFKC));
        while (word.find()) {
            tokens.add(word.group()
                    .replaceFirst("['’-]++$", "")
                    .toUpperCase(Locale.ROOT)
                    .toLowerCase(Locale.ROOT));
        }
        return tokens;
    }

    /** The numbers that a text may mean as a question's. */
    static List<Long> numbersIn(String text) {
        return words(text).stream()
                .filter(word -> word.matches("#?\\d{3,9}"))
                .map(word -> Long.parseLong(word.replace("#", "")))
                .limit(4)
                .toList();
    }

    /** Turns the words that name a question into commas, since they too set further words apart, and returns their digits. */
    private static Set<String> takeNumbers(List<String> tokens, List<Asked> asked) {
        Set<String> numbers = new HashSet<>();
        for (int i = 0; i < tokens.size(); i++) {
            String token = tokens.get(i);
            if (MARKED_NUMBER.matcher(token).matches()
                    || (BARE_NUMBER.matcher(token).matches()
                            && mayPrecedeNumber(withoutCommas(tokens.subList(0, i)), asked))) {
                numbers.add(token.replace("#", ""));
                tokens.set(i, COMMA);
            }
        }
        return numbers;
    }

    /** In "OK, room 107" the number names no question. */
    private static boolean mayPrecedeNumber(List<String> before, List<Asked> asked) {
        if (before.isEmpty() || before.equals(List.of(REFUSAL))) {
            return true;
        }
        return Stream.concat(Stream.of(Expectation.DEFAULT), asked.stream().map(Asked::expect))
                .anyMatch(expect -> expect.matchedWords(before) > 0
                        && PLEASANTRIES
                                .matcher(String.join(" ", before.subList(expect.matchedWords(before), before.size())))
                                .matches());
    }

    /** An older question may have had the same number. */
    private static List<Asked> named(Set<String> numbers, List<Asked> asked) {
        List<Asked> ways = asked.stream()
                .filter(way -> numbers.contains(Integer.toString(way.number)))
                .toList();
        long newest = ways.stream().mapToLong(Asked::questionId).max().orElse(0);
        return ways.stream().filter(way -> way.questionId == newest).toList();
    }

    /** The ways by which the latest question has reached the sender. */
    private static List<Asked> latest(List<Asked> asked) {
        Optional<Asked> last = asked.stream().max(Comparator.comparingLong(Asked::reached));
        if (last.isEmpty()) {
            return List.of();
        }
        return asked.stream()
                .filter(way -> way.reached != 0 && way.questionId == last.get().questionId)
                .toList();
    }
}
