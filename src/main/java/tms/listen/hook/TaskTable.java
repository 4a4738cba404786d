package tms.listen.hook;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.link.Arrival;
import tms.link.Via;
import tms.message.Contacts;
import tms.message.RepeatKey;
import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.sharing.PresenceFile;
import tms.store.Transaction;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.system.StateFolder;

/**
 * The hooks and relays that one listener owes, within its caller's transaction. If it dies, the same user's next listener
 * with the same command takes them over. The command is only compared, and never run from here.
 *
 * @param holder the ID of the listener's {@link Presence}
 */
public record TaskTable(StateFolder folder, long holder) {
    /** How long a task is tried, or kept for the next listener. */
    public static final Duration LIFE = Duration.ofHours(24);

    /** A variable cannot be of any length. */
    private static final int MOST_REFUSALS = 30;

    private static final String USER = user();

    /** Something to be done about a text or a question. */
    public sealed interface Task {
        long id();

        /** The time since its cause. */
        Duration age();
    }

    /**
     * A received text's hook, or its relaying.
     *
     * @param messageId tells the text from every other, and stays the same if the task is done again
     * @param command the hook's, or empty for relaying
     */
    public record TextTask(long id, Duration age, String messageId, String command, Arrival.Datagram datagram)
            implements Task {}

    /** The hook of a question that has ended, with the steps by which people declined it, or replied in a roll call. */
    public record QuestionTask(long id, Duration age, Question question, List<QuestionStep> refusals) implements Task {
        /** Where nobody has answered, the last refusal stands in the answer's place. No variable can hold a NUL. */
        public Map<String, String> variables() {
            Question.Answer answer = question.answer();
            if (answer == null && !refusals.isEmpty()) {
                QuestionStep last = refusals.get(refusals.size() - 1);
                answer = new Question.Answer(last.target(), last.name(), last.detail());
            }
            var declined = new StringJoiner("\n");
            refusals.stream()
                    .limit(MOST_REFUSALS)
                    .forEach(step -> declined.add(step.target() + ": " + SafeText.line(step.detail())));
            Map<String, String> variables = new HashMap<>();
            variables.put("TMS_QUESTION_STATUS", Wording.key(question.status()));
            variables.put("TMS_QUESTION_ID", Long.toString(question.id()));
            variables.put("TMS_QUESTION_NUMBER", Integer.toString(question.number()));
            variables.put("TMS_QUESTION_KEY", requireNonNullElse(question.key(), ""));
            variables.put("TMS_QUESTION_FROM", answer == null ? "" : Objects.toString(answer.from(), ""));
            variables.put("TMS_QUESTION_BY", answer == null ? "" : answer.by(Contacts.NONE));
            variables.put("TMS_QUESTION_ANSWER", answer == null ? "" : answer.text());
            variables.put("TMS_QUESTION_DECLINED", declined.toString());
            variables.replaceAll((name, value) -> value.replace("\0", ""));
            return variables;
        }
    }

    /** A user that has no name still has a number. */
    private static String user() {
        try {
            return Files.getAttribute(Path.of("/proc/self"), "unix:uid").toString();
        } catch (IOException | UnsupportedOperationException e) {
            return System.getProperty("user.name");
        }
    }

    /** Stores a task for each command. A repeat gets none that this listener has already, or that an earlier one has done. */
    public List<TextTask> add(Transaction tx, String messageId, Arrival.Datagram datagram, List<String> commands)
            throws SQLException {
        tx.update("DELETE FROM tasks WHERE done AND received_ms < :now - ?", RepeatKey.WINDOW);
        List<TextTask> tasks = new ArrayList<>();
        for (String command : commands) {
            List<Long> holders = tx.numbers(
                    "SELECT holder FROM tasks WHERE message_id = ? AND user = ? AND command = ? AND (done OR holder = ?)",
                    messageId,
                    USER,
                    command,
                    holder);
            if (holders.stream().noneMatch(other -> other == holder || !PresenceFile.isRunning(folder, other))) {
                tasks.add(new TextTask(
                        insert(tx, messageId, datagram, command), Duration.ZERO, messageId, command, datagram));
            }
        }
        return tasks;
    }

    private long insert(Transaction tx, String messageId, Arrival.Datagram datagram, String command)
            throws SQLException {
        Via via = datagram.via();
        return tx.number(
                """
        INSERT INTO tasks (link, cai, boot, received_ms, user, command, holder, message_id, source, target, station, port, local_port, payload)
        VALUES (:link, :cai, :boot, :now, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id""",
                USER,
                command,
                holder,
                messageId,
                Ipv4.format(datagram.source()),
                Objects.toString(datagram.to(), null),
                Ipv4.format(via.station()),
                via.port(),
                via.localPort(),
                datagram.payload());
    }

    /** From now on each question that ends gets a task with this command. A command that is new is not run for the past. */
    public void subscribe(Transaction tx, String command) throws SQLException {
        tx.update(
                "INSERT OR IGNORE INTO question_hooks (link, cai, user, command) VALUES (:link, :cai, ?, ?)",
                USER,
                command);
    }

    /** Deletes this user's tasks that are too old, and returns how many of them were texts'. */
    public int dropOld(Transaction tx) throws SQLException {
        String old = "DELETE FROM tasks WHERE user = ? AND received_ms < :now - ? AND NOT done RETURNING question_id";
        return Collections.frequency(tx.numbers(old, USER, LIFE), 0L);
    }

    /** Takes over a command's tasks that no running listener holds: those of questions, or else those of texts. */
    public List<Task> adopt(Transaction tx, String command, boolean ofQuestions) throws SQLException {
        String unfinished = ":network AND user = ?1 AND command = ?2 AND (question_id <> 0) = ?3 AND NOT done";
        List<Task> tasks = new ArrayList<>();
        for (long other :
                tx.numbers("SELECT DISTINCT holder FROM tasks WHERE " + unfinished, USER, command, ofQuestions)) {
            if (other != holder && !PresenceFile.isRunning(folder, other)) {
                String takeOver = "UPDATE tasks SET holder = ?4 WHERE holder = ?5 AND " + unfinished + " RETURNING *";
                tasks.addAll(tx.rows(takeOver, row -> read(tx, row), USER, command, ofQuestions, holder, other));
            }
        }
        return tasks;
    }

    private static Task read(Transaction tx, ResultSet row) throws SQLException {
        Duration age = Duration.between(Instant.ofEpochMilli(row.getLong("received_ms")), tx.now());
        long questionId = row.getLong("question_id");
        if (questionId != 0) {
            List<QuestionStep> refusals = tx.rows(
                    "SELECT * FROM steps WHERE question_id = ? AND kind IN ('declined', 'replied') ORDER BY id",
                    QuestionStep::read,
                    questionId);
            return new QuestionTask(
                    row.getLong("id"), age, Question.find(tx, questionId).orElseThrow(), refusals);
        }
        String target = row.getString("target");
        var via = new Via(
                Ipv4.parse(row.getString("station")), row.getInt("port") & 0xFFFF, row.getInt("local_port") & 0xFFFF);
        var datagram = new Arrival.Datagram(
                Ipv4.parse(row.getString("source")),
                target == null ? null : Target.parse(target),
                via,
                requireNonNullElse(row.getBytes("payload"), new byte[0]));
        return new TextTask(row.getLong("id"), age, row.getString("message_id"), row.getString("command"), datagram);
    }

    /** The row stays, without the text, for as long as a repeat may come. */
    public int finish(Transaction tx, long id) throws SQLException {
        return tx.update(
                "UPDATE tasks SET done = 1, deferral = NULL, payload = x'' WHERE id = ? AND holder = ?", id, holder);
    }

    /** Notes why a hook is to be run again, for {@code doctor}. */
    public int defer(Transaction tx, long id, String reason) throws SQLException {
        return tx.update("UPDATE tasks SET deferral = ? WHERE id = ? AND holder = ?", reason, id, holder);
    }
}
