package tms.alarm;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.outbox.TextKind;
import tms.outbox.TextTable;
import tms.protocol.Target;
import tms.request.OutgoingMessage;
import tms.store.Transaction;

/** Applies one notification to the alarm that it belongs to, within its caller's transaction. See {@link AlarmState}. */
final class AlarmLife {
    /** One of the questions that an alarm has caused. */
    private record Asked(
            Question question, boolean resolved, @Nullable AlertSet alerts) {}

    private final Transaction tx;
    private final LinkConfig config;
    private final StormControl storms;
    private final AlarmOrder order;
    private final QuestionTable questions;

    AlarmLife(Transaction tx, LinkConfig config, StormControl storms, AlarmOrder order) {
        this.tx = tx;
        this.config = config;
        this.storms = storms;
        this.order = order;
        questions = new QuestionTable(tx);
    }

    Receipt apply() throws SQLException {
        NewQuestion question = order.question();
        if (question != null) {
            return fire(question);
        }
        if (order.alarm().resolved()) {
            return resolve();
        }
        return Receipt.ofTexts(
                Receipt.Effect.QUEUED, storms.write(order.texts(), order.options(), TextKind.TEXT, order.isUrgent()));
    }

    private Receipt fire(NewQuestion question) throws SQLException {
        List<Asked> earlier = earlierQuestions();
        if (earlier.isEmpty()) {
            return ask(question, earlier);
        }
        Asked latest = earlier.get(0);
        AlertSet alerts = order.alarm().alerts();
        boolean hasOtherWords = !latest.question.text().equals(question.text());
        boolean isRepeat = alerts != null && latest.alerts != null && alerts.repeats(latest.alerts);
        AlarmState state = AlarmState.of(latest.question.status(), latest.resolved);
        // Without a key, only the cool-down ties two alarms together.
        AlarmState.Action action =
                order.alarm().key() == null ? AlarmState.Action.ASK : state.onFiring(hasOtherWords, isRepeat);
        if (action == AlarmState.Action.ASK) {
            boolean coolsDown = state != AlarmState.QUIET && !hasOtherWords && isCoolingDown(latest.question);
            return coolsDown ? receipt(Receipt.Effect.HELD, latest.question.id()) : ask(question, earlier);
        }
        noteSender(latest.question.id());
        if (action == AlarmState.Action.CHANGE) {
            new Revisions(tx).change(latest.question, question);
        }
        return receipt(
                action == AlarmState.Action.CHANGE ? Receipt.Effect.CHANGED : Receipt.Effect.REPEAT,
                latest.question.id());
    }

    private boolean isCoolingDown(Question earlier) {
        Duration coolDown = order.options().coolDown();
        return coolDown != null && earlier.times().asked().plus(coolDown).isAfter(tx.now());
    }

    /** Nothing older about this alarm may reach a radio after the new question, least of all an all-clear. */
    private Receipt ask(NewQuestion question, List<Asked> earlier) throws SQLException {
        if (order.alarm().key() != null) {
            for (Asked old : earlier) {
                questions.silence(old.question.id());
            }
            Set<Target> told = new LinkedHashSet<>(question.targets());
            earlier.forEach(old -> told.addAll(old.question.targets()));
            String waiting =
                    "SELECT id FROM texts INDEXED BY keyed WHERE key = ? AND target = ? AND status = 'queued' AND link = ? AND cai = ?";
            for (Target target : told) {
                new TextTable(tx)
                        .cancelAll(tx.numbers(
                                waiting,
                                order.alarm().key(),
                                target.toString(),
                                config.kind(),
                                config.network().cai()));
            }
        }
        long id = questions.add(config, question, order.options()).id();
        noteSender(id);
        return receipt(Receipt.Effect.ASKED, id);
    }

    private void noteSender(long questionId) throws SQLException {
        AlertSet alerts = order.alarm().alerts();
        tx.update(
                "UPDATE questions SET audience = ?, alerts = ?, truncated = ? WHERE id = ?",
                order.targets().names(),
                alerts == null ? null : alerts.column(),
                alerts == null ? 0 : alerts.truncated(),
                questionId);
    }

    private Receipt receipt(Receipt.Effect effect, long questionId) throws SQLException {
        return new Receipt(effect, List.of(), Question.find(tx, questionId).orElseThrow());
    }

    /** An all-clear goes to all who were asked, and with no question on record to every target. */
    private Receipt resolve() throws SQLException {
        List<Asked> earlier = order.alarm().key() == null ? List.of() : earlierQuestions();
        Set<Target> told = new LinkedHashSet<>();
        for (Asked asked : earlier) {
            if (!asked.resolved) {
                questions.resolve(asked.question.id());
            }
            // A second all-clear goes where the first went.
            if (!asked.resolved || earlier.size() == 1) {
                told.addAll(questions.askedSoFar(asked.question.id()));
            }
        }
        for (Target target : earlier.isEmpty() ? Set.<Target>of() : order.recipients()) {
            if (storms.lastKind(order.alarm().key(), target) == TextKind.TEXT) {
                told.add(target); // it has been told of the alarm without being asked
            }
        }
        List<OutgoingMessage> texts = earlier.isEmpty() ? order.texts() : order.textsFor(List.copyOf(told));
        return Receipt.ofTexts(
                Receipt.Effect.RESOLVED, storms.write(texts, order.options(), TextKind.ALL_CLEAR, order.isUrgent()));
    }

    /** This alarm's questions, newest first, back to the last one that was resolved. */
    private List<Asked> earlierQuestions() throws SQLException {
        String key = order.alarm().key();
        Duration coolDown = order.options().coolDown();
        List<Asked> found = new ArrayList<>();
        Set<Target> recipients = order.recipients();
        Transaction.RowVisitor visitor = row -> {
            Question question = Question.read(row, tx.now());
            if (row.getString("audience").equals(order.targets().names())
                    || Set.copyOf(question.targets()).equals(recipients)) {
                String alerts = row.getString("alerts");
                found.add(new Asked(
                        question,
                        row.getBoolean("resolved"),
                        alerts == null ? null : AlertSet.read(alerts, row.getInt("truncated"))));
            }
            return found.isEmpty() || !found.get(found.size() - 1).resolved;
        };
        String ofLink = "SELECT * FROM questions WHERE link = ? AND cai = ? AND ";
        if (key != null) {
            tx.scan(
                    ofLink + "key = ? ORDER BY id DESC",
                    visitor,
                    config.kind(),
                    config.network().cai(),
                    key);
        } else if (coolDown != null) {
            tx.scan(
                    ofLink + "+key IS NULL AND text = ? AND asked_ms > ? ORDER BY id DESC",
                    visitor,
                    config.kind(),
                    config.network().cai(),
                    order.alarm().text(),
                    tx.now().minus(coolDown));
        }
        return found;
    }
}
