package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.outbox.DeliveryLines;
import tms.outbox.PartLabel;
import tms.outbox.QueueOptions;
import tms.outbox.TextKind;
import tms.outbox.TextWriter;
import tms.protocol.Target;
import tms.request.OutgoingMessage;
import tms.station.Request;
import tms.store.TextColumns;
import tms.store.Transaction;

/**
 * Keeps each alarm's state, within its caller's transaction. A notification changes what is known to fire, and then
 * {@link AlarmRules} says what each recipient is to be sent, or what becomes of the alarm's question.
 */
final class AlarmStates {
    private final Transaction tx;
    private final AlarmTable alarms;
    private final Screens screens;
    private final QuestionTable questions;
    private final PlainTexts plainTexts;
    private final Silences silences;

    /** With 0, nothing is folded. */
    AlarmStates(Transaction tx, int foldAfter) throws SQLException {
        this.tx = tx;
        alarms = new AlarmTable(tx);
        screens = new Screens(tx);
        questions = new QuestionTable(tx);
        plainTexts = new PlainTexts(tx, foldAfter);
        // What a silence that is over has held goes ahead of what comes now, even if no sender has noticed its end.
        Silences.endThoseOver(tx);
        silences = Silences.inForce(tx);
    }

    /** Stores texts that are composed already, such as those of a list. They may all differ, and yet share a key. */
    Receipt queue(List<OutgoingMessage> messages, QueueOptions options, Duration coolDown) throws SQLException {
        String key = options.key();
        List<List<Request>> texts = OutgoingMessage.groupParts(messages);
        if (key == null && coolDown.isZero() && silences.isEmpty() && plainTexts.hasRoomFor(texts)) {
            List<Long> ids = new TextWriter(tx, options, TextKind.TEXT).write(texts);
            List<Receipt.Text> receipts = new ArrayList<>(messages.size());
            for (int i = 0; i < messages.size(); i++) {
                receipts.add(new Receipt.Text(messages.get(i), ids.get(i), Receipt.Fate.QUEUED));
            }
            return Receipt.ofTexts(Receipt.Effect.QUEUED, receipts);
        }
        long alarmId = key == null ? 0 : fireWithoutAlerts(key, texts);
        long firstText = TextWriter.lastId(tx) + 1;
        List<Receipt.Text> receipts = new ArrayList<>();
        for (List<Request> parts : texts) {
            Request first = parts.get(0);
            if (key != null) {
                screens.takeOver(alarmId, key, first.to());
            }
            var news = new AlarmRules.News(
                    true,
                    false,
                    silences.hold(key, wordsOf(parts), List.of()),
                    first.service().urgency() > 0,
                    coolDown);
            receipts.addAll(plainTexts.tell(
                    new PlainTexts.Update(alarmId, key, news, options),
                    messages.subList(receipts.size(), receipts.size() + parts.size())));
        }
        DeliveryLines.joinAsOneRequest(tx, firstText);
        return Receipt.ofTexts(Receipt.Effect.QUEUED, receipts);
    }

    private long fireWithoutAlerts(String key, List<List<Request>> texts) throws SQLException {
        var identity = AlarmTable.Identity.of(
                key, "", texts.stream().map(parts -> parts.get(0).to()).collect(Collectors.toSet()));
        AlarmTable.Row found = alarms.find(identity, null, Firings.NONE);
        AlarmTable.Row alarm = found == null ? alarms.add(identity) : found;
        begin(alarm, identity, wordsOf(texts.get(0)), null, Set.of());
        return alarm.id();
    }

    private static String wordsOf(List<Request> parts) {
        return parts.stream()
                .map(part -> PartLabel.remove(TextColumns.of(part.pdu()).text()))
                .collect(Collectors.joining(" "));
    }

    Receipt accept(AlarmOrder order) throws SQLException {
        Alarm notification = order.alarm();
        String key = notification.key();
        if (key == null) {
            return acceptKeyless(order);
        }
        var identity = AlarmTable.Identity.of(key, order.targets().names(), order.recipients());
        AlertSet listed = notification.alerts();
        Firings news = listed == null ? Firings.NONE : Firings.of(key, listed);
        AlarmTable.Row found = alarms.find(identity, listed, news);
        AlarmTable.Row alarm = found == null ? alarms.add(identity) : found;
        Firings known = alarms.firings(alarm.id());
        Firings after = listed == null && notification.resolved() ? Firings.NONE : known.after(news);
        alarms.replaceFirings(alarm.id(), known, after);
        boolean isOutdated = notification.resolved()
                ? after.anyFires()
                : news.anyFires() && !news.withoutStale(known).anyFires();
        if (isOutdated) {
            return new Receipt(Receipt.Effect.REPEAT, List.of(), null);
        }
        if (notification.resolved()) {
            return resolve(alarm, identity, order, found == null);
        }
        boolean isMereRepeat = listed != null && alarm.fires() && isMereRepeat(alarm, listed, known, news);
        boolean isSilenced = silences.hold(
                key, notification.text(), listed == null || listed.truncated() == 0 ? after.firingWords() : null);
        begin(alarm, identity, notification.text(), listed, order.question() == null ? order.recipients() : Set.of());
        var state = new AlarmRules.News(true, isMereRepeat, isSilenced, order.isUrgent(), order.coolDown());
        return order.question() == null
                ? Receipt.ofTexts(Receipt.Effect.QUEUED, tell(alarm.id(), state, order.options(), order, order.texts()))
                : ask(alarm.id(), alarm.fires() ? alarm.questionId() : 0, state, order);
    }

    /** Where alerts were counted and not named, those that began before the last notification may be among them. */
    private static boolean isMereRepeat(AlarmTable.Row alarm, AlertSet listed, Firings known, Firings news) {
        List<Firings.Firing> fresh = news.withoutStale(known).newBeside(known);
        boolean mayBeUnnamed = known.byFingerprint().isEmpty()
                && fresh.stream()
                        .allMatch(firing -> firing.start() <= alarm.notified().toEpochMilli());
        return (fresh.isEmpty() || mayBeUnnamed) && fresh.size() + listed.truncated() <= alarm.unlisted();
    }

    /** Notes that an alarm fires. If it begins to, its all-clear is taken back from all but those who get new words in its place. */
    private void begin(
            AlarmTable.Row alarm,
            AlarmTable.Identity identity,
            String words,
            @Nullable AlertSet listed,
            Set<Target> toldAnew)
            throws SQLException {
        alarms.update(alarm, identity, true, words, listed);
        for (Target target : alarm.fires() ? List.<Target>of() : screens.of(alarm.id())) {
            if (!toldAnew.contains(target)) {
                screens.withdraw(screens.find(alarm.id(), target, 0));
            }
        }
    }

    private List<Receipt.Text> tell(
            long alarmId, AlarmRules.News news, QueueOptions options, AlarmOrder order, List<OutgoingMessage> messages)
            throws SQLException {
        String key = order.alarm().key();
        var update = new PlainTexts.Update(alarmId, order.alarm().alerts() == null ? key : null, news, options);
        long firstText = TextWriter.lastId(tx) + 1;
        List<Receipt.Text> receipts = new ArrayList<>();
        for (List<Request> parts : OutgoingMessage.groupParts(messages)) {
            if (key != null) {
                screens.takeOver(alarmId, key, parts.get(0).to());
            }
            receipts.addAll(plainTexts.tell(update, messages.subList(receipts.size(), receipts.size() + parts.size())));
        }
        DeliveryLines.joinAsOneRequest(tx, firstText);
        if (!news.fires() && options.key() == null) {
            silences.holdCopyOfAllClear(order.alarm().text(), receipts);
        }
        return receipts;
    }

    /** The all-clear goes to all who were told of the alarm, and unless that was a question, to all of its targets. */
    private Receipt resolve(AlarmTable.Row alarm, AlarmTable.Identity identity, AlarmOrder order, boolean isUnknown)
            throws SQLException {
        Alarm notification = order.alarm();
        alarms.update(alarm, identity, false, "", notification.alerts());
        questions.resolveAll(alarm.id());
        for (Target target : order.recipients()) {
            screens.takeOver(alarm.id(), identity.key(), target);
        }
        Set<Target> told = new LinkedHashSet<>(alarm.questionId() == 0 ? order.recipients() : Set.of());
        List<Target> withScreens = screens.of(alarm.id());
        told.addAll(withScreens);
        // A key that was only guessed from the words, and fits no alarm, says no more than none.
        boolean matchesNothing = isUnknown && withScreens.isEmpty() && notification.keyIsDerived();
        if (matchesNothing) {
            endCoolDowns(order);
        }
        var news = new AlarmRules.News(false, false, false, order.isUrgent(), order.coolDown());
        List<Receipt.Text> texts = new ArrayList<>(tell(
                alarm.id(),
                news,
                matchesNothing ? order.options().withoutKey() : order.options(),
                order,
                order.textsFor(List.copyOf(told))));
        // Without alerts of its own, it ends what each sender has raised under this key.
        AlarmTable.Row other = notification.alerts() == null ? alarms.latest(identity, true) : null;
        if (other != null) {
            alarms.replaceFirings(other.id(), alarms.firings(other.id()), Firings.NONE);
            texts.addAll(resolve(other, identity, order, false).texts());
        }
        return Receipt.ofTexts(Receipt.Effect.RESOLVED, texts);
    }

    private void endCoolDowns(AlarmOrder order) throws SQLException {
        for (Target target : order.recipients()) {
            screens.endCoolDowns(target);
        }
    }

    private Receipt acceptKeyless(AlarmOrder order) throws SQLException {
        Alarm notification = order.alarm();

        if (notification.resolved()) {
            endCoolDowns(order);
            var news = new AlarmRules.News(false, false, false, order.isUrgent(), Duration.ZERO);
            return Receipt.ofTexts(Receipt.Effect.RESOLVED, tell(0, news, order.options(), order, order.texts()));
        }
        boolean isSilenced = silences.hold(null, notification.text(), List.of());
        var news = new AlarmRules.News(true, false, isSilenced, order.isUrgent(), order.coolDown());
        if (order.question() == null) {
            return Receipt.ofTexts(Receipt.Effect.QUEUED, tell(0, news, order.options(), order, order.texts()));
        }
        // Without a key, only the cool-down ties two questions together.
        return ask(0, order.coolDown().isZero() ? 0 : questions.latestKeyless(order.question()), news, order);
    }

    private Receipt ask(long alarmId, long latestId, AlarmRules.News news, AlarmOrder order) throws SQLException {
        NewQuestion question = requireNonNull(order.question());
        Question latest = Question.find(tx, latestId).orElse(null);
        AlarmRules.QuestionAction action = AlarmRules.forQuestion(
                news,
                latest == null
                        ? null
                        : new AlarmRules.Asking(
                                latest.status(), latest.text().equals(question.text()), questions.shownAgo(latestId)));
        long id = latestId;
        if (action == AlarmRules.QuestionAction.ASK) {
            id = askAnew(alarmId, latestId, order);
        } else if (action == AlarmRules.QuestionAction.CHANGE) {
            new Revisions(tx).change(requireNonNull(latest), question);
        }
        boolean isHeld = silences.applyTo(id, news.isSilenced(), action == AlarmRules.QuestionAction.ASK);
        Receipt.Effect effect = switch (action) {
            case ASK -> Receipt.Effect.ASKED;
            case CHANGE -> Receipt.Effect.CHANGED;
            case NOTHING -> alarmId == 0 ? Receipt.Effect.HELD : Receipt.Effect.REPEAT;
            case COOL_DOWN -> Receipt.Effect.HELD;
        };
        return new Receipt(
                isHeld ? Receipt.Effect.HELD : effect,
                List.of(),
                Question.find(tx, id).orElseThrow());
    }

    /** Nothing older about this alarm may reach a radio after the new question. */
    private long askAnew(long alarmId, long latestId, AlarmOrder order) throws SQLException {
        String key = order.alarm().key();
        if (key != null) {
            new QuestionTexts(tx).cancelExcept(latestId, List.of());
            for (Target target : order.recipients()) {
                screens.takeOver(alarmId, key, target);
            }
            for (Target target : screens.of(alarmId)) {
                screens.withdraw(screens.find(alarmId, target, 0));
            }
        }
        long id = questions.add(requireNonNull(order.question()), order.options(), alarmId);
        alarms.setQuestion(alarmId, id);
        return id;
    }
}
