package tms.alarm;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Target;
import tms.station.cache.RadioNotes;
import tms.store.TextColumns;
import tms.store.Transaction;

/** Lets a radio's text act on the questions, by the {@link AnswerRules}, within its caller's transaction. */
public final class Answers {
    private static final int LONGEST_NAME = 60;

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
     * @param isAnswer whether it has answered or declined a question
     * @param question the words of the question that it was about, if there is one
     */
    public record Result(boolean isAnswer, @Nullable String question) {
        public static final Result NONE = new Result(false, null);
    }

    private final Transaction tx;

    public Answers(Transaction tx) {
        this.tx = tx;
    }

    /** Whether a text would answer or decline a question. It only reads. */
    public boolean isAnswer(Heard heard) throws SQLException {
        return judge(heard, askedOf(heard)).effect() != AnswerRules.Effect.NONE;
    }

    public Result hear(Heard heard, Contacts contacts) throws SQLException {
        List<AnswerRules.Asked> asked = askedOf(heard);
        AnswerRules.Verdict verdict = judge(heard, asked);
        long id = verdict.questionId();
        switch (verdict.effect()) {
            case ANSWERS -> answer(id, heard, contacts);
            case DECLINES -> new Escalation(tx).decline(id, heard.sender, heard.text.text());
            case NONE -> id = explain(heard, asked);
        }
        String question = Question.find(tx, id).map(Question::text).orElse(null);
        return new Result(verdict.effect() != AnswerRules.Effect.NONE, question);
    }

    private static AnswerRules.Verdict judge(Heard heard, List<AnswerRules.Asked> asked) {
        return AnswerRules.judge(heard.text.text(), heard.text.address(), asked, heard.plainTextSince);
    }

    private void answer(long id, Heard heard, Contacts contacts) throws SQLException {
        tx.update(
                "UPDATE questions SET answerer = ?, answer = ? WHERE id = ?",
                heard.sender.toString(),
                heard.text.text(),
                id);
        new Escalation(tx).end(id, Question.Status.ANSWERED);
        long number = tx.number("SELECT number FROM questions WHERE id = ? AND updates", id);
        if (number == 0) {
            return;
        }
        String name = requireNonNullElse(contacts.name(heard.sender), "radio " + heard.sender);
        String words = "#" + number + " taken by " + name.substring(0, Math.min(name.length(), LONGEST_NAME));
        String others =
                "SELECT target FROM asked WHERE question_id = ? AND radio <> ? AND reached IS NOT NULL ORDER BY rowid";
        for (Target target : tx.rows(others, row -> Target.parse(row.getString(1)), id, heard.sender.id())) {
            new QuestionTexts(tx).queueNotice(id, target, words);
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

    /** The questions that a radio may have been asked and that were open when it wrote, and the latest that have reached it or a talkgroup. */
    private List<AnswerRules.Asked> askedOf(Heard heard) throws SQLException {
        String givenUpSince = "status = 'unanswered' AND finished_ms > ?4";
        String columns = "SELECT id, number, status = 'open' AND expires_ms > ?4 OR " + givenUpSince
                + ", expect, expect_typed, radio = 0, reached FROM ";
        String ofRadio = " WHERE link = ?1 AND cai = ?2 AND radio = ?3";
        String byQuestion = columns + "questions CROSS JOIN asked ON question_id = id" + ofRadio;
        List<String> queries = List.of(
                byQuestion + " AND status = 'open'",
                byQuestion + " AND " + givenUpSince,
                columns + "asked CROSS JOIN questions ON id = question_id" + ofRadio
                        + " ORDER BY reached DESC LIMIT 1");
        Transaction.RowReader<AnswerRules.Asked> reader = row -> new AnswerRules.Asked(
                row.getLong(1),
                row.getInt(2),
                row.getBoolean(3),
                Expectation.parse(row.getString(4), row.getBoolean(5)),
                row.getBoolean(6),
                row.getLong(7));
        List<AnswerRules.Asked> asked = new ArrayList<>();
        for (int radio : List.of(heard.sender.id(), 0)) {
            for (String query : queries) {
                asked.addAll(tx.rows(
                        query, reader, tx.config().kind(), tx.config().network().cai(), radio, heard.time));
            }
        }
        return asked;
    }
}
