package tms.alarm;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Target;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.strings.SafeText;

/** Lets a radio's text, or the desk's word, act on the questions, within its caller's transaction. See {@link AnswerRules}. */
public final class Answers {
    private static final int LONGEST_NAME = 60;

    /** The ways by which questions were put to the radio ?1, where 0 stands for talkgroups, as they stood at the time ?2. */
    private static final String ASKED = """
        SELECT id, number, expect, expect_typed, radio = 0, reached,
          CASE
            WHEN status = 'open' AND (expires_ms > ?2 OR silenced_until_ms) OR status = 'unanswered' AND finished_ms > ?2 THEN 'open'
            WHEN status IN ('open', 'unanswered') AND resolved_ms IS NULL THEN 'given-up'
            ELSE 'closed'
          END
        FROM""" + " ";

    private static final String OF_RADIO = " WHERE :network AND radio = ?1";

    /** A radio that has been sent an alarm's all-clear does not mean that alarm by a bare answer. */
    private static final String NOT_CLEARED = """
         AND (resolved_ms IS NULL OR EXISTS (
          SELECT 1 FROM screens JOIN texts ON texts.id = last_text
          WHERE screens.alarm_id = questions.alarm_id AND screens.target = asked.target AND texts.status = 'queued' AND tries = 0
        ))""";

    /**
     * A text from a radio.
     *
     * @param time when it came, which counts however late it is stored
     * @param plainTextSince see {@link RadioNotes#hasPlainTextSinceQuestion}
     */
    public record Heard(Target sender, TextColumns text, boolean toTalkgroup, Instant time, boolean plainTextSince) {}

    /**
     * What a text has done.
     *
     * @param isAnswer whether it has answered or declined a question, or is a reply in a roll call
     * @param question the words of the question that it was about, if there is one
     */
    public record Result(boolean isAnswer, @Nullable String question) {
        public static final Result NONE = new Result(false, null);
    }

    private final Transaction tx;

    public Answers(Transaction tx) {
        this.tx = tx;
    }

    /** Whether {@link #hear} would find an answer. It only reads. */
    public boolean isAnswer(Heard heard) throws SQLException {
        AnswerRules.Effect effect = judge(heard, askedOf(heard)).effect();
        return effect == AnswerRules.Effect.ANSWERS || effect == AnswerRules.Effect.DECLINES || rollCallOf(heard) != 0;
    }

    public Result hear(Heard heard, Contacts contacts) throws SQLException {
        List<AnswerRules.Asked> asked = askedOf(heard);
        AnswerRules.Verdict verdict = judge(heard, asked);
        Question question = Question.find(tx, verdict.questionId()).orElse(null);
        String words = heard.text.text();
        if (question != null && verdict.effect() == AnswerRules.Effect.ANSWERS) {
            return new Result(
                    take(
                            question,
                            new Question.Answer(
                                    heard.sender, requireNonNullElse(contacts.name(heard.sender), ""), words),
                            heard,
                            contacts),
                    question.text());
        }
        if (question != null && verdict.effect() == AnswerRules.Effect.TOO_LATE) {
            sayThatItIsClosed(question, heard, contacts);
            return new Result(false, question.text());
        }
        if (question != null && !question.isRollCall()) {
            new Escalation(tx).decline(question.id(), heard.sender, words);
            return new Result(true, question.text());
        }
        long rollCall = rollCallOf(heard);
        if (rollCall != 0) {
            new RollCall(tx).replied(rollCall, requireNonNull(member(rollCall, heard.sender)), words, heard.time);
        }
        return new Result(
                rollCall != 0,
                Question.find(tx, rollCall == 0 ? explain(heard, asked) : rollCall)
                        .map(Question::text)
                        .orElse(null));
    }

    private static AnswerRules.Verdict judge(Heard heard, List<AnswerRules.Asked> asked) {
        return AnswerRules.judge(heard.text.text(), heard.text.address(), asked, heard.plainTextSince);
    }

    /** The roll call that a text's sender has been sent and is part of; 0 if none is open. */
    private long rollCallOf(Heard heard) throws SQLException {
        String query = """
        SELECT max(id) FROM questions CROSS JOIN asked ON question_id = id
        WHERE status = 'open' AND :network AND everyone AND radio = ? AND reached AND expires_ms > ?""";
        return heard.text.address().isEmpty() ? tx.number(query, heard.sender.id(), heard.time) : 0;
    }

    /** The target by which a question was put to a radio itself; null if it was not. */
    private @Nullable Target member(long id, Target radio) throws SQLException {
        return tx.first(
                "SELECT target FROM asked WHERE question_id = ? AND radio = ?",
                row -> Target.parse(row.getString(1)),
                id,
                radio.id());
    }

    /** Returns false if somebody else has taken the alarm under a later number. */
    private boolean take(Question question, Question.Answer answer, Heard heard, Contacts contacts)
            throws SQLException {
        if (question.isRollCall()) {
            new RollCall(tx)
                    .answered(question.id(), requireNonNull(member(question.id(), heard.sender)), answer, heard.time);
            return true;
        }
        Question current = currentOf(question);
        if (current.status() == Question.Status.ANSWERED) {
            sayThatItIsClosed(question, heard, contacts);
            return false;
        }
        close(current, answer, contacts);
        return true;
    }

    /** An alarm that nobody took may have been asked again since, under a new number. */
    private Question currentOf(Question question) throws SQLException {
        String query =
                "SELECT alarms.question_id FROM questions JOIN alarms ON alarms.id = alarm_id WHERE questions.id = ? AND resolved_ms IS NULL";
        return Question.find(tx, tx.number(query, question.id()))
                .filter(later -> !later.isRollCall() && later.status() != Question.Status.CANCELLED)
                .orElse(question);
    }

    /** Takes an alarm at the desk, or counts one person of a roll call. Returns false if that was needed no longer. */
    boolean takeAtDesk(Question question, String by, String words, Contacts contacts) throws SQLException {
        Question current = question.isRollCall() ? question : currentOf(question);
        if (current.times().resolved() != null
                || (!current.isOpen() && current.status() != Question.Status.UNANSWERED)) {
            return false;
        }
        if (current.isRollCall()) {
            new RollCall(tx)
                    .answered(
                            current.id(),
                            memberNamed(current, by, contacts),
                            new Question.Answer(null, by, words),
                            tx.now());
        } else {
            close(current, new Question.Answer(null, by, words), contacts);
        }
        return true;
    }

    private Target memberNamed(Question rollCall, String name, Contacts contacts) throws SQLException {
        List<Target> fitting = new RollCall(tx)
                .members(rollCall.id()).stream()
                        .filter(member -> isCalled(member, name, contacts))
                        .map(RollCall.Member::radio)
                        .toList();
        if (fitting.size() != 1) {
            throw new BadInputException("#" + rollCall.number() + " is a roll call, and " + SafeText.quote(name)
                    + " is not one person in it; name who is counted with --by NAME or --by ID");
        }
        return fitting.get(0);
    }

    private static boolean isCalled(RollCall.Member member, String name, Contacts contacts) {
        return Stream.of(member.radio().toString(), member.name(), contacts.name(member.radio()))
                .anyMatch(known -> known != null && Silence.fold(known).equals(Silence.fold(name)));
    }

    private void close(Question question, Question.Answer answer, Contacts contacts) throws SQLException {
        long id = question.id();
        new Escalation(tx).answer(id, answer);
        if (!tx.has("questions WHERE id = ? AND updates", id)) {
            return;
        }
        String others =
                "UPDATE asked SET told_it_is_closed = 1 WHERE question_id = ? AND radio <> ? AND reached IS NOT NULL RETURNING target";
        for (Target target : tx.rows(
                others,
                row -> Target.parse(row.getString(1)),
                id,
                answer.from() == null ? -1 : answer.from().id())) {
            new QuestionTexts(tx).queueNotice(id, target, takenBy(question.number(), answer, contacts));
        }
    }

    private static String takenBy(int number, Question.Answer answer, Contacts contacts) {
        String name = requireNonNullElse(answer.nameIn(contacts), "radio " + answer.from());
        return "#" + number + " taken by " + name.substring(0, Math.min(name.length(), LONGEST_NAME));
    }

    /** Once, and not to whoever has it, so that two machines cannot loop.  */
    private void sayThatItIsClosed(Question question, Heard heard, Contacts contacts) throws SQLException {
        Question.Answer answer = currentOf(question).answer();
        boolean hasIt = answer != null && answer.from() != null && answer.from().id() == heard.sender.id();
        if (hasIt || question.isRollCall()) {
            return;
        }

        String firstTime =
                "UPDATE asked SET told_it_is_closed = 1 WHERE question_id = ? AND radio = ? AND NOT told_it_is_closed RETURNING target";
        if (member(question.id(), heard.sender) == null) { // it was asked on a talkgroup
            tx.update(
                    "INSERT OR IGNORE INTO asked (question_id, target, radio) VALUES (?, ?, ?)",
                    question.id(),
                    heard.sender.toString(),
                    heard.sender.id());
        }
        Target target = tx.first(firstTime, row -> Target.parse(row.getString(1)), question.id(), heard.sender.id());
        if (target != null) {
            boolean isOver = answer == null || question.times().resolved() != null;
            new QuestionTexts(tx)
                    .queueNotice(
                            question.id(),
                            target,
                            isOver
                                    ? "#" + question.number() + " is over"
                                    : takenBy(question.number(), requireNonNull(answer), contacts));
        }
    }

    /** Tells a radio how to answer, once for each question, so that two machines cannot loop. Returns that question, or 0. */
    private long explain(Heard heard, List<AnswerRules.Asked> asked) throws SQLException {
        AnswerRules.Asked question = AnswerRules.latestOpen(asked);
        if (question == null || heard.toTalkgroup || !heard.text.address().isEmpty()) {
            return 0;
        }
        long id = question.questionId();
        QuestionStep.add(tx, id, QuestionStep.Kind.UNCLEAR, heard.sender, heard.text.text());
        String firstTime =
                "UPDATE asked SET hinted = 1 WHERE question_id = ? AND radio = ? AND NOT hinted RETURNING target";
        Target target = tx.first(firstTime, row -> Target.parse(row.getString(1)), id, heard.sender.id());
        if (target != null) {
            String how = question.expect().instruction().replaceFirst("^Reply", "reply");
            new QuestionTexts(tx)
                    .queueNotice(id, target, "Not understood. To take the alarm, " + how + " #" + question.number());
        }
        return id;
    }

    /** The questions that were open when a radio wrote, those that it names, and the latest that have reached it or a talkgroup. */
    private List<AnswerRules.Asked> askedOf(Heard heard) throws SQLException {
        String byQuestion = ASKED + "questions CROSS JOIN asked ON question_id = id" + OF_RADIO;
        List<String> queries = List.of(
                byQuestion + " AND status = 'open'",
                byQuestion + " AND status = 'unanswered' AND finished_ms > ?2",
                byQuestion
                        + " AND number IN (SELECT value FROM json_each(?3)) AND coalesce(finished_ms, expires_ms) > ?2 - "
                        + QuestionTable.NUMBER_REST.toMillis(),
                ASKED + "asked CROSS JOIN questions ON id = question_id" + OF_RADIO + NOT_CLEARED
                        + " ORDER BY reached DESC LIMIT 1");
        Transaction.RowReader<AnswerRules.Asked> reader = row -> new AnswerRules.Asked(
                row.getLong(1),
                row.getInt(2),
                Choices.named(AnswerRules.State.values(), row.getString(7)),
                Expectation.parse(row.getString(3), row.getBoolean(4)),
                row.getBoolean(5),
                row.getLong(6));
        String numbers = AnswerRules.numbersIn(heard.text.text()).toString();
        List<AnswerRules.Asked> asked = new ArrayList<>();
        for (int radio : List.of(heard.sender.id(), 0)) {
            for (String query : queries) {
                asked.addAll(
                        query.contains("?3")
                                ? tx.rows(query, reader, radio, heard.time, numbers)
                                : tx.rows(query, reader, radio, heard.time));
            }
        }
        return asked;
    }
}
