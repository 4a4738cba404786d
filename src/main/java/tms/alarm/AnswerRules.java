package tms.alarm;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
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
    private static final Set<String> NEGATIONS =
            Set.of("no", "not", "nope", "never", "negative", "cant", "cannot", "wont", "dont", "unable", "couldnt");
    private static final Pattern HARMLESS_NEGATION =
            Pattern.compile("\\b(no (problems?|probs?|worries|issue|sweat|trouble)|not a problem|dont worry)\\b");
    private static final Pattern WORD = Pattern.compile("#?[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}'’-]*+");
    private static final Pattern MARKED_NUMBER = Pattern.compile("#\\d+");
    private static final Pattern BARE_NUMBER = Pattern.compile("[1-9]\\d{2,}");

    /**
     * A question as it was put to the text's sender, or to a talkgroup that the sender may be in.
     *
     * @param reached its place in the order in which questions were acknowledged or, where none can be, sent; 0 if it has
     *     not got that far
     */
    record Asked(long questionId, int number, boolean open, Expectation expect, boolean toTalkgroup, long reached) {}

    /** What a text does to a question. */
    enum Effect {
        NONE,
        ANSWERS,
        /** The sender will not act, so the next target need not wait. */
        DECLINES
    }

    /** The question is 0 if there is no effect. */
    record Verdict(Effect effect, long questionId) {
        static final Verdict NONE = new Verdict(Effect.NONE, 0);
    }

    private AnswerRules() {}

    /** The flag says whether the radio has been sent a plain text since, for which a bare "yes" may be meant. */
    static Verdict judge(String text, String addressField, List<Asked> asked, boolean plainTextSince) {
        if (!addressField.isEmpty()) {
            return Verdict.NONE;
        }
        List<String> words = words(text);
        Set<String> numbers = takeNumbers(words, asked);
        if (numbers.size() > 1) {
            return Verdict.NONE;
        }

        boolean numbered = !numbers.isEmpty();
        List<Asked> ways = numbered ? named(numbers, asked) : latest(asked);
        if (ways.isEmpty() || !ways.get(0).open) {
            return Verdict.NONE;
        }
        Asked question = ways.get(0);
        boolean privately = ways.stream().anyMatch(way -> !way.toTalkgroup);
        boolean inDoubt = plainTextSince || (!privately && !question.expect.typed());
        if (!numbered && inDoubt) {
            return Verdict.NONE;
        }

        String first = words.isEmpty() ? "" : words.get(0);
        boolean numberAlone = numbered && words.isEmpty();
        if (numberAlone || question.expect.takesAnything() || agrees(words, question.expect)) {
            return new Verdict(Effect.ANSWERS, question.questionId);
        }
        // One radio cannot decline for a whole talkgroup.
        if (privately && first.equals(REFUSAL)) {
            return new Verdict(Effect.DECLINES, question.questionId);
        }
        return Verdict.NONE;
    }

    /** Whether a text begins as expected, and does not take that back, as "OK, not me" does. */
    private static boolean agrees(List<String> words, Expectation expect) {
        int matched = expect.matchedWords(words);
        String rest = String.join(" ", words.subList(matched, words.size())).replaceAll("['’]", "");
        return matched > 0
                && Stream.of(HARMLESS_NEGATION.matcher(rest).replaceAll("").split(" ", -1))
                        .noneMatch(NEGATIONS::contains);
    }

    /** The open question that a radio itself has been shown last; null if there is none. */
    static @Nullable Asked latestOpen(List<Asked> asked) {
        return asked.stream()
                .filter(way -> way.open && !way.toTalkgroup && way.reached != 0)
                .max(Comparator.comparingLong(Asked::reached))
                .orElse(null);
    }

    /** The words of a text in lower case, without the punctuation between them. */
    static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        Matcher word = WORD.matcher(Unicode.normalize(text, Normalizer.Form.NFKC));
        while (word.find()) {
            words.add(word.group()
                    .replaceFirst("['’-]++$", "")
                    .toUpperCase(Locale.ROOT)
                    .toLowerCase(Locale.ROOT));
        }
        return words;
    }

    /** Removes the words that name a question, and returns their digits. */
    private static Set<String> takeNumbers(List<String> words, List<Asked> asked) {
        // In "OK room 107" the number names no question.
        List<String> others = words.stream()
                .filter(word -> !BARE_NUMBER.matcher(word).matches())
                .toList();
        boolean isShort = words.size() <= 2
                || asked.stream().anyMatch(way -> way.expect.matchedWords(others) == words.size() - 1);
        Set<String> numbers = new HashSet<>();
        for (Iterator<String> each = words.iterator(); each.hasNext(); ) {
            String word = each.next();
            if (MARKED_NUMBER.matcher(word).matches()
                    || (isShort && BARE_NUMBER.matcher(word).matches())) {
                numbers.add(word.replace("#", ""));
                each.remove();
            }
        }
        return numbers;
    }

    /** A closed question may have had the same number, more than a day ago. */
    private static List<Asked> named(Set<String> numbers, List<Asked> asked) {
        return asked.stream()
                .filter(way -> way.open && numbers.contains(Integer.toString(way.number)))
                .toList();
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
