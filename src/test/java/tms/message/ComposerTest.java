package tms.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;

class ComposerTest {
    private static final Target RADIO = Target.radio(1);
    private static final String WORDS = "one two three four five six seven eight nine ten eleven twelve";

    private final List<String> warnings = new ArrayList<>();

    private Composer composer(int maxLength, int maxParts) {
        return new Composer(new Composer.Limits(maxLength, true, 1500, false), warnings::add)
                .with(new Composer.Changes(maxParts, null));
    }

    private static Draft draft(String text) {
        return Draft.of(text, "", Format.MOTOROLA);
    }

    private static List<String> bodies(List<Pdu> parts) {
        return parts.stream().map(part -> ((Text) part).body()).toList();
    }

    @Test
    void aLongTextIsCutAtAWordWithOneWarning() {
        Composer composer = composer(20, 2);
        assertThat(bodies(composer.compose(RADIO, draft(WORDS))))
                .containsExactly("1/2 one two three", "2/2 four five six...");
        composer.compose(Target.radio(2), draft(WORDS));

        assertThat(warnings)
                .singleElement()
                .asString()
                .endsWith("has 62 characters, and is cut to 2 parts (--max-parts)");
        assertThat(bodies(composer(20, 1).compose(RADIO, draft("a " + "x".repeat(40)))))
                .containsExactly("a xxxxxxxxxxxxxxx...");
    }

    @Test
    void whatFitsIsNotCut() {
        assertThat(bodies(composer(20, 1).compose(RADIO, draft("x".repeat(20)))))
                .containsExactly("x".repeat(20));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aQuestionEndsEachPartInItsNumberAndSaysHowToAnswer() {
        assertThat(bodies(composer(138, 0).composeQuestion(RADIO, draft("Pump 3 stopped "), "Reply OK", 107)))
                .containsExactly("Pump 3 stopped. Reply OK #107");
        assertThat(bodies(composer(138, 0).composeQuestion(RADIO, draft("Who goes?"), "Reply", 107)))
                .containsExactly("Who goes? Reply #107");
        assertThat(bodies(composer(44, 0).composeQuestion(RADIO, draft(WORDS), "Reply OK", 107)))
                .containsExactly(
                        "1/3 one two three four five six seven #107",
                        "2/3 eight nine ten eleven #107",
                        "3/3 twelve. Reply OK #107");
        assertThat(bodies(composer(32, 1).composeQuestion(RADIO, draft(WORDS), "Reply OK", 107)))
                .containsExactly("one two three... Reply OK #107");
    }

    @Test
    void aStampGoesFirstAndCountsTowardsTheLength() {
        Composer composer = composer(20, 0).with(new Composer.Changes(1, () -> LocalTime.of(9, 5, 59)));

        assertThat(bodies(composer.compose(RADIO, draft(WORDS)))).containsExactly("09:05 one two...");
    }

    @Test
    void everyPartFitsAndNoWordIsLostUnlessACutIsAllowed() {
        var random = new Random(1);
        for (int run = 0; run < 3000; run++) {
            var text = new StringBuilder("a");
            random.ints(random.nextInt(250), 0, 6).forEach(pick -> text.append(" .bcde".charAt(pick)));
            int limit = 50 + random.nextInt(90);
            int maxParts = random.nextInt(4);
            warnings.clear();

            List<String> parts =
                    bodies(composer(limit, maxParts).composeQuestion(RADIO, draft(text.toString()), "Reply OK", 1000));

            assertThat(parts).as("run %d", run).allMatch(part -> part.length() <= limit && part.endsWith(" #1000"));
            assertThat(parts).last().asString().endsWith(" Reply OK #1000");
            assertThat(parts).hasSizeLessThanOrEqualTo(maxParts == 0 ? 10 : maxParts);
            String kept = String.join("", parts).replace("Reply OK", "").replaceAll("[^a-e]", "");
            String whole = text.toString().replaceAll("[^a-e]", "");
            assertThat(whole).as("run %d", run).startsWith(kept);
            assertThat(kept.equals(whole) || !warnings.isEmpty())
                    .as("run %d", run)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Closed 👍🏽|Closed [thumbs up sign]",
                "⚠️ 5 °C ✅|[warning sign] 5 °C [white heavy check mark]",
                "👩‍🚒 🇵🇱 1️⃣|[woman][fire engine] PL 1",
                "𝐅ire 𠮷|Fire [U+20BB7]",
                "a\u001B[1;31mLARM\u001B(B\u001B[m \u001B]8;;http://x\u0007link|aLARM link"
            })
    void whatARadioCannotShowIsPutInWords(String typed, String shown) {
        assertThat(bodies(composer(138, 0).compose(RADIO, draft(typed)))).containsExactly(shown);
    }

    @Test
    void aQuestionThatIsNotSplitIsToldItsRealLimit() {
        var composer = new Composer(new Composer.Limits(138, false, 1500, false), warnings::add);

        assertThat(bodies(composer.composeQuestion(RADIO, draft("x".repeat(123)), "Reply OK", 100))
                        .get(0))
                .hasSize(138);
        assertThatThrownBy(() -> composer.composeQuestion(RADIO, draft("x".repeat(124)), "Reply OK", 100))
                .hasMessageContaining("has 124 characters, and the limit is 123 beside 'Reply OK #100'");
    }
}
