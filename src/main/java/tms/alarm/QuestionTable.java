package tms.alarm;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.message.RadioProfile;
import tms.outbox.OutboxFullException;
import tms.outbox.QueueOptions;
import tms.outbox.Scope;
import tms.outbox.TextTable;
import tms.protocol.Target;
import tms.station.Request;
import tms.store.StoredClock;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.Choices;

/** Adds and removes questions, within its caller's transaction. {@link Escalation} moves them on. */
public final class QuestionTable {
    private static final int MAX_OPEN = 1000;

    /** Numbers stay this short unless more questions than that are asked in a day. */
    private static final int LAST_SHORT_NUMBER = 999;

    /** A late answer must not close a later question, so a number rests this long after its question has ended. */
    static final Duration NUMBER_REST = Duration.ofDays(1);

    private final Transaction tx;

    public QuestionTable(Transaction tx) {
        this.tx = tx;
    }

    /** Stores a question, whose first turn has yet to begin. The alarm is 0 if it has no key. */
    long add(NewQuestion question, QueueOptions options, long alarmId) throws SQLException {
        if (tx.number("SELECT count(*) FROM questions WHERE status = 'open' AND expires_ms > ?", tx.now())
                >= MAX_OPEN) {
            throw new OutboxFullException("1,000 questions are open, which is the limit; nothing was asked.\n"
                    + "'tms ask --list' shows them, and 'tms ask --cancel NUMBER' ends one.");
        }
        long id = insert(question, options, alarmId);
        QuestionStep.add(tx, id, QuestionStep.Kind.RAISED, question.targets().get(0), question.text());
        return id;
    }

    private long insert(NewQuestion question, QueueOptions options, long alarmId) throws SQLException {
        LinkConfig config = tx.config();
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
        row.put("everyone", rules.everyone());
        row.put("via", Objects.toString(rules.via(), null));
        row.put("target", question.targets().get(0).toString());
        row.put("max_length", options.maxLength());
        row.put("key", options.key());
        row.put("alarm_id", alarmId);
        row.put("keep_words_ms", requireNonNullElse(options.history(), TextTable.WORDS_LIFE));
        row.put("history_ms", options.history());
        row.put("boot", StoredClock.boot(tx));
        row.put("asked_ms", tx.now());
        row.put("expires_ms", tx.now().plus(options.life()));
        long id = tx.insert("questions", row);

        storeParts(id, parts);
        for (Map.Entry<Target, RadioProfile> target : question.profiles().entrySet()) {
            RadioProfile profile = target.getValue();
            tx.update(
                    "INSERT INTO question_targets (question_id, target, format, ack_requested, name) VALUES (?, ?, ?, ?, ?)",
                    id,
                    target.getKey().toString(),
                    Choices.name(profile.format()),
                    profile.acks(),
                    requireNonNullElse(question.names().apply(target.getKey()), ""));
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

    /** The alarm behind these questions is over. */
    void resolveAll(long alarmId) throws SQLException {
        for (long id : tx.numbers(
                "SELECT id FROM questions WHERE alarm_id = ? AND resolved_ms IS NULL ORDER BY id", alarmId)) {
            Question question = cancel(id);
            new QuestionTexts(tx).cancelExcept(id, List.of());
            tx.update("UPDATE questions SET resolved_ms = :now WHERE id = ?", id);
            QuestionStep.add(tx, id, QuestionStep.Kind.RESOLVED, question.turn(), "");
        }
    }

    /** The latest one with no key that had these words and targets, unless an all-clear has come since; else 0. */
    long latestKeyless(NewQuestion question) throws SQLException {
        return tx.number(
                "SELECT max(id) FROM questions INDEXED BY keyless_questions WHERE key IS NULL AND cooling_ms IS NOT 0 AND text = ? AND targets = ? AND :network",
                question.text(),
                Question.targetList(question.targets()));
    }

    /** The time since somebody first had a question; null if nobody has, or an all-clear has come since. */
    @Nullable
    Duration shownAgo(long id) throws SQLException {
        return tx.first(
                "SELECT :now - cooling_ms FROM questions WHERE id = ? AND cooling_ms",
                row -> Duration.ofMillis(row.getLong(1)),
                id);
    }

    /** Ends a question if it is open, and returns it as it stands then. */
    public Question cancel(long id) throws SQLException {
        if (Question.find(tx, id).filter(Question::isOpen).isPresent()) {
            new Escalation(tx).end(id, Question.Status.CANCELLED);
        }
        return Question.find(tx, id).orElseThrow();
    }

    /** A question stays for as long as its history, if that is longer. Triggers remove its parts, steps and scopes. */
    public void deleteEndedBefore(Instant oldest) throws SQLException {
        tx.update(
                "DELETE FROM questions WHERE finished_ms < ? AND finished_ms + coalesce(history_ms, 0) <= ?",
                oldest,
                tx.now());
        tx.update(
                "DELETE FROM questions WHERE status = 'open' AND silenced_until_ms IS NULL AND expires_ms < ?", oldest);
    }
}
