package tms.outbox;

import java.io.Closeable;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.protocol.Target;
import tms.station.Request;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.system.MachineClock;
import tms.system.StateFolder;

/** The questions, as people ask them, look at them and take them back. {@link Escalation} moves them on. */
public final class QuestionStore implements Closeable {
    private static final int MAX_OPEN = 1000;

    /** Numbers stay this short unless more questions than that are asked in a day. */
    private static final int LAST_SHORT_NUMBER = 999;

    /** A late answer must not close a later question, so a number rests this long after its question has ended. */
    private static final Duration NUMBER_REST = Duration.ofDays(1);

    private final Database database;

    public QuestionStore(StateFolder folder, MachineClock clock) {
        this(folder, clock, Database.LOCK_WAIT);
    }

    /** The wait is for another process's lock. */
    public QuestionStore(StateFolder folder, MachineClock clock, Duration lockWait) {
        database = new Database(folder, clock, lockWait);
    }

    /** Stores a question and begins its first turn, or returns the open one that has its key. */
    public Question ask(LinkConfig config, NewQuestion question, QueueOptions options) throws IOException {
        return database.write(Database.Durability.POWER_CUT, (sql, now) -> {
            Outbox.tidy(sql, now);
            Optional<Question> same =
                    latestWithKey(sql, config, options.key(), now).filter(Question::isOpen);
            if (same.isPresent()) {
                return same.get();
            }
            if (sql.number("SELECT count(*) FROM questions WHERE status = 'open' AND expires_ms > ?", now)
                    >= MAX_OPEN) {
                throw new OutboxFullException("1,000 questions are open, which is the limit; nothing was asked.\n"
                        + "'tms ask --list' shows them, and 'tms ask --cancel ID' ends one.");
            }
            long id = insert(sql, config, question, options, now);
            new Escalation(sql, now).beginTurn(id, question.targets(), 0);
            return Question.find(sql, id, now).orElseThrow();
        });
    }

    private static long insert(Sql sql, LinkConfig config, NewQuestion question, QueueOptions options, Instant now)
            throws SQLException {
        int number = nextNumber(sql, now);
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
        row.put("key", options.key());
        row.put("history_ms", options.history());
        row.put("boot", StoredClock.boot(sql));
        row.put("asked_ms", now);
        row.put("expires_ms", now.plus(options.life()));
        long id = sql.insert("questions", row);

        for (int i = 0; i < parts.size(); i++) {
            sql.update(
                    "INSERT INTO question_parts VALUES (?, ?, ?)",
                    id,
                    i,
                    TextColumns.of(parts.get(i).pdu()).text());
        }
        return id;
    }

    private static int nextNumber(Sql sql, Instant now) throws SQLException {
        int last = (int) sql.number("SELECT number FROM questions ORDER BY id DESC LIMIT 1");
        int number = Math.max(last + 1, AnswerRules.FIRST_NUMBER);
        if (number > LAST_SHORT_NUMBER && !isInUse(sql, AnswerRules.FIRST_NUMBER, now)) {
            return AnswerRules.FIRST_NUMBER;
        }
        while (isInUse(sql, number, now)) {
            number++;
        }
        return number;
    }

    private static boolean isInUse(Sql sql, int number, Instant now) throws SQLException {
        String query = "SELECT 1 FROM questions WHERE number = ? AND coalesce(finished_ms, expires_ms) > ?";
        return sql.number(query, number, now.minus(NUMBER_REST)) != 0;
    }

    private static Optional<Question> latestWithKey(Sql sql, LinkConfig config, @Nullable String key, Instant now)
            throws SQLException {
        long id = sql.number(
                "SELECT id FROM questions WHERE key = ? AND link = ? AND cai = ? ORDER BY id DESC LIMIT 1",
                key,
                config.kind(),
                config.network().cai());
        return Question.find(sql, id, now);
    }

    public Optional<Question> find(long id) throws IOException {
        if (!database.exists()) {
            return Optional.empty();
        }
        return database.read((sql, now) -> Question.find(sql, id, now));
    }

    /** Hands over the open questions, oldest first; or all, with those that have ended in the last 30 days. */
    public void list(boolean all, Consumer<Question> sink) throws IOException {
        if (!database.exists()) {
            return;
        }
        database.read((sql, now) -> {
            Sql.RowVisitor visitor = row -> {
                Question question = Question.read(row, now);
                if (all || question.isOpen()) {
                    sink.accept(question);
                }
                return true;
            };
            Instant oldest = all ? now.minus(Outbox.RETENTION) : now;
            sql.scan(
                    "SELECT * FROM questions WHERE coalesce(finished_ms, expires_ms) > ? ORDER BY id", visitor, oldest);
            return true;
        });
    }

    /** Ends a question if it is open, and returns it as it stands then. */
    public Question cancel(long id) throws IOException {
        if (find(id).isEmpty()) {
            throw new BadInputException("there is no question with the ID " + id + "; 'tms ask --list' shows the IDs");
        }
        return database.write(Database.Durability.POWER_CUT, (sql, now) -> {
            cancelIfOpen(sql, Question.find(sql, id, now).orElseThrow(), now);
            return Question.find(sql, id, now).orElseThrow();
        });
    }

    private static void cancelIfOpen(Sql sql, Question question, Instant now) throws SQLException {
        if (question.isOpen()) {
            new Escalation(sql, now).end(question.id(), Question.Status.CANCELLED);
        }
    }

    /** Ends the latest question with a key if it is open, and returns the targets that have had a turn of it. */
    public List<Target> cancelByKey(LinkConfig config, String key) throws IOException {
        return database.write(Database.Durability.POWER_CUT, (sql, now) -> {
            Optional<Question> question = latestWithKey(sql, config, key, now);
            if (question.isEmpty()) {
                return List.of();
            }
            cancelIfOpen(sql, question.get(), now);
            return sql.rows(
                    "SELECT target FROM asked WHERE question_id = ? ORDER BY rowid",
                    row -> Target.parse(row.getString(1)),
                    question.get().id());
        });
    }

    /** The steps of one question that follow a step. */
    public List<QuestionStep> stepsOf(long questionId, long afterStep) throws IOException {
        return database.read((sql, now) -> sql.rows(
                "SELECT * FROM steps WHERE question_id = ? AND id > ? ORDER BY id",
                QuestionStep::read,
                questionId,
                afterStep));
    }

    /** The steps by which a link's questions have ended, after a step. */
    public List<QuestionStep> endings(LinkConfig config, long afterStep) throws IOException {
        if (!database.exists()) {
            return List.of();
        }
        return database.read((sql, now) -> sql.rows(
                """
                SELECT steps.* FROM steps CROSS JOIN questions ON questions.id = question_id
                WHERE steps.id > ? AND kind = 'ended' AND link = ? AND cai = ? ORDER BY steps.id""",
                QuestionStep::read,
                afterStep,
                config.kind(),
                config.network().cai()));
    }

    static void deleteOld(Sql sql, Instant oldest) throws SQLException {
        sql.update("DELETE FROM questions WHERE finished_ms < ?", oldest);
        for (long id : sql.numbers("SELECT id FROM questions WHERE status = 'open' AND expires_ms < ?", oldest)) {
            sql.update("DELETE FROM scopes WHERE question_id = ?", id);
            sql.update("DELETE FROM questions WHERE id = ?", id);
        }
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}
