package tms.alarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.strings.Wording;

class AnswerRulesTest {
    /**
     * The questions are listed as number, flags and, after a colon, the expected words. The flags are c for closed, u for unanswered, g
     * for a talkgroup and n for not reached. Those further right have been reached later.
     */
    @ParameterizedTest(name = "{0} with {1}")
    @CsvSource(delimiter = '|', textBlock = """
            OK                  | 107              | answers 107
            ok, on my way       | 107              | answers 107
            Yes.                | 107              | answers 107
            (OK)                | 107              | answers 107
            ＯＫ                | 107              | answers 107
            Not OK              | 107              | none
            Okay                | 107              | answers 107
            ACK                 | 107              | answers 107
            Roger.              | 107              | answers 107
            copy that           | 107              | answers 107
            10-4                | 107              | answers 107
            On my way!          | 107              | answers 107
            on my way 107       | 107 108          | answers 107
            On my own           | 107              | none
            OK, not me          | 107              | none
            ok cant             | 107              | none
            OK I can’t #107     | 107              | none
            OK, no problem      | 107              | answers 107
            roger               | 107:ok           | none
            Broken leg          | 107              | none
            OK-ish              | 107              | none
            ...                 | 107              | none
            107                 | 107 108          | answers 107
            '#107'              | 107 108          | answers 107
            107 ok              | 107 108          | answers 107
            OK 107              | 107 108          | answers 107
            OK#107              | 107 108          | answers 107
            OK #107 soon        | 107 108          | answers 107
            '#107 yes, I go'    | 107 108          | answers 107
            OK, I go. #107.     | 107 108          | answers 107
            107 busy            | 107 108          | none
            What is #107?       | 107 108          | none
            OK room 107         | 107 108          | none
            OK, room 107        | 107 108          | answers 108
            OK 107 in ten mins  | 107 108          | answers 107
            OK?                 | 107              | none
            107?                | 107              | none
            OK, which pump？    | 107              | none
            OK busy             | 107              | none
            OK, busy now        | 107              | none
            OK 107 but I am ill | 107              | none
            Roger is off today  | 107              | none
            Copy room is locked | 107              | none
            Yes sir three bags  | 107              | none
            roger that          | 107              | answers 107
            ok then             | 107              | answers 107
            ok going now        | 107              | answers 107
            OK. Thanks!         | 107              | answers 107
            ok no problem       | 107              | answers 107
            OK 10 min           | 107              | answers 107
            No problem          | 107              | none
            no worries mate     | 107              | none
            no?                 | 107              | none
            no I am sick        | 107              | declines 107
            OK 107              | 107u             | answers 107
            OK                  | 107u             | none
            no 107              | 107u             | none
            OK 5                | 107              | answers 107
            OK #5               | 107              | none
            OK #1070            | 107              | none
            OK 109              | 107 108          | none
            OK #107 #108        | 107 108          | none
            OK #107             | 107c 108         | too_late 107
            OK #107             | 107n             | answers 107
            OK                  | 107 108          | answers 108
            OK                  | 107 108c         | none
            OK                  | 107 108n         | answers 107
            OK                  | 107n             | none
            OK                  | 107g             | none
            OK                  | 107g:ok          | answers 107
            OK #107             | 107g             | answers 107
            OK                  | 107 108g         | none
            OK                  | 107 107g         | answers 107
            OK                  | 107n 107g        | none
            no                  | 107              | declines 107
            No, busy #107       | 107 108          | declines 107
            Nobody is here      | 107              | none
            no #107             | 107g             | none
            no                  | 107:yes,no       | answers 107
            OK                  | 107:going        | none
            GOING now           | 107:going        | answers 107
            10-4                | 107:10-4         | answers 107
            SCHLIESSE           | 107:schließe     | answers 107
            Who, me?            | 107:any          | answers 107
            no                  | 107:any          | answers 107
            Who is #108?        | 107:any          | none
            """)
    void aTextHasThisEffect(String text, String questions, String expected) {
        AnswerRules.Verdict verdict = AnswerRules.judge(text, "", parse(questions), false);

        String question = verdict.questionId() == 0 ? "" : " " + verdict.questionId();
        assertThat(Wording.key(verdict.effect()) + question).isEqualTo(expected);
    }

    private static List<AnswerRules.Asked> parse(String questions) {
        List<AnswerRules.Asked> asked = new ArrayList<>();
        for (String question : questions.split(" ")) {
            String[] halves = question.split(":");
            int number = Integer.parseInt(halves[0].substring(0, 3));
            Expectation expect = halves.length == 1 ? Expectation.DEFAULT : Expectation.parse(halves[1], true);
            long reached = halves[0].contains("n") ? 0 : asked.size() + 1;
            asked.add(new AnswerRules.Asked(
                    number,
                    number,
                    halves[0].contains("c")
                            ? AnswerRules.State.CLOSED
                            : halves[0].contains("u") ? AnswerRules.State.GIVEN_UP : AnswerRules.State.OPEN,
                    expect,
                    halves[0].contains("g"),
                    reached));
        }
        return asked;
    }

    @Test
    void aTextWithAnAddressFieldIsNeverAnAnswer() {
        assertThat(AnswerRules.judge("OK #107", "1234", parse("107:any"), false))
                .isEqualTo(AnswerRules.Verdict.NONE);
    }

    @Test
    void withNoQuestionNothingIsAnswered() {
        assertThat(AnswerRules.judge("OK", "", List.of(), false)).isEqualTo(AnswerRules.Verdict.NONE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ok,", "+", "#107"})
    void whatIsExpectedIsWords(String list) {
        assertThatThrownBy(() -> Expectation.parse(list, true)).hasMessageContaining("is not a word to expect");
    }

    @Test
    void afterAPlainTextOnlyAnAnswerWithItsNumberCounts() {
        assertThat(AnswerRules.judge("Yes", "", parse("107"), true)).isEqualTo(AnswerRules.Verdict.NONE);
        assertThat(AnswerRules.judge("No", "", parse("107"), true)).isEqualTo(AnswerRules.Verdict.NONE);
        assertThat(AnswerRules.judge("Yes 107", "", parse("107"), true).effect())
                .isEqualTo(AnswerRules.Effect.ANSWERS);
    }
}
