package tms.feature.alarm;

import java.io.Closeable;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tms.feature.dispatch.Housekeeping;
import tms.feature.outbox.QueueOptions;
import tms.feature.outbox.TextWriter;
import tms.feature.question.NewQuestion;
import tms.feature.question.Question;
import tms.feature.question.QuestionTable;
import tms.feature.send.OutgoingMessage;
import tms.feature.store.Database;
import tms.feature.store.Sql;
import tms.link.LinkConfig;
import tms.protocol.Target;
import tms.sharing.OutboxSignal;
import tms.system.Log;
import tms.system.MachineClock;
import tms.system.StateFolder;

/**
 * The one way into the outbox, for the command line, HTTP and mail alike. Each call checks a request, stores all of it
 * or nothing, and wakes the sender. When it returns, the request is on the disk. One thread uses it at a time.
 */
public final class Intake implements Closeable {
    private static final Log LOG = Log.of(Intake.class);

    /** Messages that have been stored, and the ID of each. */
    public record Queued(List<OutgoingMessage> messages, List<Long> ids) {}

    private final Database database;
    private final LinkConfig config;

    public Intake(StateFolder folder, LinkConfig config, MachineClock clock) {
        this(folder, config, clock, Database.LOCK_WAIT);
    }

    /** The wait is for another process's lock. */
    public Intake(StateFolder folder, LinkConfig config, MachineClock clock, Duration lockWait) {
        database = new Database(folder, clock, lockWait);
        this.config = config;
    }

    public Queued queue(List<OutgoingMessage> messages, QueueOptions options) throws IOException {
        return commit((sql, now) -> write(sql, messages, options, now));
    }

    private Queued write(Sql sql, List<OutgoingMessage> messages, QueueOptions options, Instant now)
            throws SQLException {
        List<Long> ids = new TextWriter(sql, config, options, now).write(OutgoingMessage.groupParts(messages));
        LOG.debug("storing ", ids.size(), " in ", database.folder());
        return new Queued(messages, ids);
    }

    /** Returns the new question, or the open one that has its key. */
    public Question ask(NewQuestion question, QueueOptions options) throws IOException {
        return commit((sql, now) -> {
            var questions = new QuestionTable(sql, now);
            Optional<Question> same =
                    questions.latestWithKey(config, options.key()).filter(Question::isOpen);
            return same.isPresent() ? same.get() : questions.add(config, question, options);
        });
    }

    /** An all-clear cancels the question with its key, and goes to those who were asked it. */
    public Queued resolve(Function<List<Target>, List<OutgoingMessage>> allClear, QueueOptions options)
            throws IOException {
        return commit((sql, now) -> {
            var questions = new QuestionTable(sql, now);
            Optional<Question> question = questions.latestWithKey(config, options.key());
            List<Target> asked = List.of();
            if (question.isPresent()) {
                questions.cancel(question.get().id());
                asked = questions.askedSoFar(question.get().id());
            }
            return write(sql, allClear.apply(asked), options, now);
        });
    }

    /** Ends a question if it is open, and returns it as it stands then. */
    public Question cancelQuestion(long id) throws IOException {
        if (!database.exists()) {
            throw QuestionTable.unknown(id);
        }
        return commit((sql, now) -> new QuestionTable(sql, now).cancel(id));
    }

    private <T> T commit(Database.Work<T> work) throws IOException {
        T result = database.write(Database.Durability.POWER_CUT, (sql, now) -> {
            Housekeeping.run(sql, now);
            return work.run(sql, now);
        });
        OutboxSignal.send(database.folder());
        return result;
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}
