package tms.alarm;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.message.RadioProfile;
import tms.outbox.OutboxFullException;
import tms.outbox.QueueOptions;
import tms.outbox.Scope;
import tms.protocol.Target;
import tms.station.Request;
import tms.store.StoredClock;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.BadInputException;
import tms.strings.Choices;

/** Adds and removes questions, within its caller's transaction. {@link Escalation} moves them on. */
public final class QuestionTable {
    private static final int MAX_OPEN = 1000;

    /** Numbers stay this short unless more questions than that are asked in a day. */
    private static final int LAST_SHORT_NUMBER = 999;

    /** A late answer must not close a later question, so a number rests this long after its question has ended. */
    private static final Duration NUMBER_REST = Duration.ofDays(1);

    private final Transaction tx;

    public QuestionTable(Transaction tx) {
        this.tx = tx;
    }

    /** Stores a question and begins its first turn. */
    public Question add(LinkConfig config, NewQuestion question, QueueOptions options) throws SQLException {
        if (tx.number("SELECT count(*) FROM questions WHERE status = 'open' AND expires_ms > ?", tx.now())
                >= MAX_OPEN) {
            throw new OutboxFullException("1,000 questions are open, which is the limit; nothing was asked.\n"
                    + "'tms ask --list' shows them, and 'tms ask --cancel ID' ends one.");
        }
        long id = insert(config, question, options);
        QuestionStep.add(tx, id, QuestionStep.Kind.RAISED, question.targets().get(0), question.text());
        new Escalation(tx).beginTurn(id, question.targets(), 0);
        return Question.find(tx, id).orElseThrow();
    }

    private long insert(LinkConfig config, NewQuestion question, QueueOptions options) throws SQLException {
        int number = nextNumber();
        List<Request> parts = question.parts().apply(number);
        Request first = parts.get(0);
        TextColumns text = TextColumns.of(first.pdu());
        NewQuestion.Rules rules = question.rules();

        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("number", number);
        row.put("text", question.text());
        row.put("targets", Question.targetList(question.targets()));
        row.put("link", config.kind());
        row.put("cai", config.network().cai());
        row.put("group_cai", config.network().groupCai());
        row.put("stations", Scope.of(config, first.to()).stationList());
        row.put("subject", text.subject());
        row.put("address", text.address());
        row.put("format", text.format());
        row.put("ack_requested", text.ackRequested());
        row.put("service", Choices.name(first.service()));
        row.put("port", first.via().port());
        row.put("retries", first.policy().retries());
        row.put("timeout_ms", first.policy().timeout());
        row.put("expect", rules.expect().toString());
        row.put("expect_typed", rules.expect().typed());
        row.put("wait_ms", rules.answerWait());
        row.put("rounds", rules.rounds());
        row.put("updates", rules.updates());
        row.put("key", options.key());
        row.put("history_ms", options.history());
        row.put("boot", StoredClock.boot(tx));
        row.put("asked_ms", tx.now());
        row.put("expires_ms", tx.now().plus(options.life()));
        long id = tx.insert("questions", row);

        storeParts(id, parts);
        for (Map.Entry<Target, RadioProfile> target : question.profiles().entrySet()) {
            RadioProfile profile = target.getValue();
            tx.update(
                    "INSERT INTO question_targets VALUES (?, ?, ?, ?)",
                    id,
                    target.getKey().toString(),
                    Choices.name(profile.format()),
                    profile.acks());
        }
        return id;
    }

    void storeParts(long id, List<Request> parts) throws SQLException {
        tx.update("DELETE FROM question_parts WHERE question_id = ?", id);
        for (int i = 0; i < parts.size(); i++) {
            tx.update(
                    "INSERT INTO question_parts VALUES (?, ?, ?)",
                    id,
                    i,
                    TextColumns.of(parts.get(i).pdu()).text());
        }
    }

    private int nextNumber() throws SQLException {
        int last = (int) tx.number("SELECT number FROM questions ORDER BY id DESC LIMIT 1");
        int number = Math.max(last + 1, AnswerRules.FIRST_NUMBER);
        if (number > LAST_SHORT_NUMBER && !isInUse(AnswerRules.FIRST_NUMBER)) {
            return AnswerRules.FIRST_NUMBER;
        }
        while (isInUse(number)) {
            number++;
        }
        return number;
    }

    private boolean isInUse(int number) throws SQLException {
        String query = "SELECT 1 FROM questions WHERE number = ? AND coalesce(finished_ms, expires_ms) > ?";
        return tx.number(query, number, tx.now().minus(NUMBER_REST)) != 0;
    }

    /** Takes back whatever a question that has ended still has to say. */
    public void silence(long id) throws SQLException {
        new QuestionTexts(tx).cancelExcept(id, List.of());
    }

    /** The alarm behind a question is over. */
    public void resolve(long id) throws SQLException {
        Question question = cancel(id);
        silence(id);
        tx.update("UPDATE questions SET resolved = 1 WHERE id = ?", id);
        QuestionStep.add(tx, id, QuestionStep.Kind.RESOLVED, question.turn(), "");
    }

    /** Ends a question if it is open, and returns it as it stands then. */
    public Question cancel(long id) throws SQLException {
        if (Question.find(tx, id).filter(Question::isOpen).isPresent()) {
            new Escalation(tx).end(id, Question.Status.CANCELLED);
        }
        return Question.find(tx, id).orElseThrow(() -> unknown(id));
    }

    public static BadInputException unknown(long id) {
        return new BadInputException("there is no question with the ID " + id + "; 'tms ask --list' shows the IDs");
    }

    /** The targets that have had a turn of a question, in that order. */
    public List<Target> askedSoFar(long id) throws SQLException {
        return tx.rows(
                "SELECT target FROM asked WHERE question_id = ? ORDER BY rowid",
                row -> Target.parse(row.getString(1)),
                id);
    }

    /** A question stays for as long as its history, if that is longer. Triggers remove its parts, steps and scopes. */
    public void deleteEndedBefore(Instant oldest) throws SQLException {
        tx.update(
                "DELETE FROM questions WHERE finished_ms < ? AND finished_ms + coalesce(history_ms, 0) <= ?",
                oldest,
                tx.now());
        tx.update("DELETE FROM questions WHERE status = 'open' AND expires_ms < ?", oldest);
    }
}
