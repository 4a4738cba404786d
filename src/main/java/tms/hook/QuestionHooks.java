package tms.hook;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.link.LinkConfig;
import tms.store.Database;
import tms.store.Sql;
import tms.strings.Notices;
import tms.strings.Wording;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.Worker;

/**
 * Runs a program for each question that ends. The store remembers which runs have ended, so the same user's next listener with
 * the same command makes up for those that a crash has cut short, or that fell due while none ran.
 */
public final class QuestionHooks implements Closeable {
    private static final Log LOG = Log.of(QuestionHooks.class);
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(5);

    private record Ending(long step, Question question, Duration age) {}

    /** The loop is the listener's, and the worker may wait for the database. */
    public record Threads(EventLoop loop, Worker worker, InstantSource clock) {}

    private final Database database;
    private final LinkConfig config;
    private final Hook hook;
    private final HookQueue queue;
    private final Threads threads;
    private final Notices notices;
    private int storing;

    // Only the worker uses these.
    private long hookId;
    private long lastStep;

    public QuestionHooks(Database database, LinkConfig config, Hook hook, Threads threads, Notices notices) {
        this.database = database;
        this.config = config;
        this.hook = hook;
        this.threads = threads;
        this.notices = notices;
        queue = new HookQueue(hook, threads.loop);
    }

    /** Starts the runs that are due. Call it at the start, and whenever a question may have ended. */
    public void look() {
        storing++;
        threads.worker.submit(
                this::findEndings,
                endings -> {
                    storing--;
                    endings.forEach(ending -> queue.add(ending.question.number(), new Run(ending)));
                },
                fault -> retry(fault, this::look));
    }

    private void retry(IOException fault, Runnable again) {
        storing--;
        LOG.debug("cannot use the store for --on-question: ", fault.getMessage());
        threads.loop.schedule(RETRY_INTERVAL, again);
    }

    private List<Ending> findEndings() throws IOException {
        if (hookId == 0) {
            hookId = database.write(Database.Durability.POWER_CUT, (sql, now) -> register(sql));
        }
        String query = """
        SELECT steps.* FROM question_hooks CROSS JOIN steps CROSS JOIN questions ON questions.id = question_id
        WHERE question_hooks.id = ?1 AND steps.id > max(first_step, ?2) AND kind = 'ended' AND time_ms > ?3
          AND questions.link = question_hooks.link AND questions.cai = question_hooks.cai
          AND NOT EXISTS (SELECT 1 FROM question_hook_runs WHERE step_id = steps.id AND hook_id = ?1)
        ORDER BY steps.id""";
        List<Ending> endings = database.read((sql, now) -> sql.rows(
                query,
                row -> {
                    QuestionStep step = QuestionStep.read(row);
                    return new Ending(
                            step.id(),
                            Question.find(sql, step.questionId(), now).orElseThrow(),
                            Duration.between(step.time(), now));
                },
                hookId,
                lastStep,
                now.minus(TaskStore.LIFE)));
        if (!endings.isEmpty()) {
            lastStep = endings.get(endings.size() - 1).step;
        }
        return endings;
    }

    /** A command that is new is not run for the past. */
    private long register(Sql sql) throws SQLException {
        Object[] owner = {config.kind(), config.network().cai(), TaskStore.user(), hook.commandLine()};
        sql.update(
                "INSERT OR IGNORE INTO question_hooks (link, cai, user, command, first_step) SELECT ?, ?, ?, ?, coalesce(max(id), 0) FROM steps",
                owner);
        return sql.number(
                "SELECT id FROM question_hooks WHERE link = ? AND cai = ? AND user = ? AND command = ?", owner);
    }

    private final class Run implements HookQueue.Entry {
        private final Ending ending;
        private final Instant expires;

        Run(Ending ending) {
            this.ending = ending;
            expires = threads.clock.instant().plus(TaskStore.LIFE).minus(ending.age);
        }

        /** No variable can hold a NUL. */
        @Override
        public Hook.Input input() {
            Question question = ending.question;
            Question.Answer answer = question.answer();
            Map<String, String> variables = Map.of(
                    "TMS_QUESTION_STATUS", Wording.key(question.status()),
                    "TMS_QUESTION_ID", Long.toString(question.id()),
                    "TMS_QUESTION_NUMBER", Integer.toString(question.number()),
                    "TMS_QUESTION_FROM", answer == null ? "" : answer.from().toString(),
                    "TMS_QUESTION_ANSWER", answer == null ? "" : answer.text().replace("\0", ""),
                    "TMS_QUESTION_KEY", requireNonNullElse(question.key(), "").replace("\0", ""));
            return new Hook.Input(question.text(), variables, false, notices::note);
        }

        @Override
        public boolean ended(Hook.Result result) {
            boolean again = result.status() == Hook.Status.DEFERRED
                    && threads.clock.instant().isBefore(expires);
            if (result.status() != Hook.Status.SUCCEEDED) {
                notices.warn("--on-question for #" + ending.question.number() + " " + result.detail()
                        + (again ? "; it is run again" : ""));
            }
            if (!again) {
                markDone(ending.step);
            }
            return again;
        }
    }

    private void markDone(long step) {
        storing++;
        threads.worker.submit(
                () -> database.write(
                        Database.Durability.KILL,
                        (sql, now) ->
                                sql.update("INSERT OR IGNORE INTO question_hook_runs VALUES (?, ?)", step, hookId)),
                done -> storing--,
                fault -> retry(fault, () -> markDone(step)));
    }

    public boolean isIdle() {
        return storing == 0 && queue.isIdle();
    }

    /** Ends the runs that are under way. They stay due. */
    public void stop() {
        queue.stop();
    }

    /** Call it on the worker. */
    @Override
    public void close() throws IOException {
        database.close();
    }
}
