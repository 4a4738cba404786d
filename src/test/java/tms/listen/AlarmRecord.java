package tms.listen;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tms.alarm.Alarm;
import tms.alarm.AlertSet;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.alarm.Question;
import tms.alarm.Receipt;
import tms.link.LinkConfig;
import tms.outbox.OutboxRig;
import tms.outbox.QueueOptions;
import tms.outbox.QueuedText;
import tms.outbox.TextStatus;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.station.Request;

/** The alarms of a {@link Simulation}, which a monitoring system raises, changes, repeats and resolves, and the promises that must hold of them. */
final class AlarmRecord {
    private static final String TARGETS = "1,2";

    /** A dispatcher may hold a permit from just before a text was replaced, for as long as a slow disk takes. */
    private static final Duration PERMIT_LIFE = Duration.ofSeconds(3);

    /** Behind a list, a text waits for the questions and urgent texts that the mishaps have left, at a duty of 10 %. */
    private static final Duration LATEST_ON_AIR = Duration.ofMinutes(6);

    private static final int MOST_LIST_TEXTS_AHEAD = 2;
    private static final int LIST_SIZE = 20;
    private static final int REACHABLE_RADIO = 10;

    /** One alarm. With rules it is a question. */
    private static final class Incident {
        final String key;
        final NewQuestion.Rules rules;
        final Set<String> alerts = new TreeSet<>();
        Instant firingSince;
        long questionId;

        Incident(String key, NewQuestion.Rules rules) {
            this.key = key;
            this.rules = rules;
        }

        String text() {
            return key + (alerts.isEmpty() ? " RESOLVED" : " FIRING " + alerts);
        }
    }

    private final OutboxRig rig;
    private final FakeAir air;
    private final SimulationRecord record;
    private final LinkConfig config;
    private final List<Incident> incidents = List.of(
            new Incident("pump", NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofSeconds(20), 1)),
            new Incident("gate", null));
    private int alertCount;
    private Instant raisedBehindList;

    AlarmRecord(OutboxRig rig, SimulationRecord record, LinkConfig config) {
        this.rig = rig;
        this.record = record;
        this.config = config;
        air = rig.air;
        air.onSend = air.onSend.andThen(this::transmitted);
    }

    void notify(Random random) {
        Incident incident = incidents.get(random.nextInt(3) / 2);
        int step = incident.alerts.isEmpty() ? 0 : random.nextInt(3);
        boolean repeats = step == 1;
        if (step == 0) {
            incident.alerts.add("a" + alertCount++);
            incident.firingSince = requireNonNullElse(incident.firingSince, air.clock.instant());
        } else if (!repeats) {
            incident.alerts.clear();
            incident.firingSince = null;
        }
        boolean wasAnswered =
                incident.questionId != 0 && rig.question(incident.questionId).answer() != null;
        boolean resolved = incident.alerts.isEmpty();
        var alarm = new Alarm(
                incident.text(),
                incident.key,
                resolved,
                false,
                new AlertSet(
                        incident.alerts.stream()
                                .map(id -> new AlertSet.Alert(id, null, true, id))
                                .toList(),
                        0,
                        ""));
        Receipt receipt = rig.raise(
                config,
                TARGETS,
                alarm,
                incident.rules,
                new QueueOptions(OutboxRig.DAY, incident.key, false, null, 138, true, party -> null));
        record.note(incident.text() + " is " + receipt.effect());
        if (repeats && wasAnswered) {
            assertThat(receipt.effect()).as("a repeat of an answered alarm").isEqualTo(Receipt.Effect.REPEAT);
            assertThat(receipt.texts()).isEmpty();
        }
        incident.questionId =
                receipt.question() == null ? 0 : receipt.question().id();
    }

    private void transmitted(FakeAir.Sent sent) {
        for (Incident incident : incidents) {
            if (incident.firingSince != null && sent.text().equals(incident.key + " RESOLVED")) {
                assertThat(sent.time())
                        .as("an all-clear goes while %s fires", incident.key)
                        .isBefore(incident.firingSince.plus(PERMIT_LIFE));
            }
        }
    }

    String latestNumberShownTo(int radio) {
        String last = lastShown(radio, "pump FIRING");
        return last.isEmpty() ? "#998" : last.substring(last.indexOf('#'));
    }

    private String lastShown(int radio, String start) {
        return air.screens.getOrDefault(radio, List.of()).stream()
                .filter(shown -> shown.startsWith(start))
                .reduce("", (first, second) -> second);
    }

    /** Stores a list for radios that are off, and then an alarm for one that is on. */
    void raiseBehindList(int firstOff) {
        List<List<Request>> list = IntStream.range(firstOff, firstOff + LIST_SIZE)
                .mapToObj(radio -> List.of(FakeAir.request("" + radio, "list", Service.NORMAL, rig.policy)))
                .toList();
        OutboxRig.unchecked(() -> rig.add(config, list, OutboxRig.options(Duration.ofMinutes(1))));
        rig.queue(
                config,
                FakeAir.request("" + REACHABLE_RADIO, "behind the list", Service.NORMAL, rig.policy),
                OutboxRig.DAY);
        raisedBehindList = air.clock.instant();
    }

    boolean areEnded() {
        return incidents.stream()
                .allMatch(incident -> incident.questionId == 0
                        || !rig.question(incident.questionId).isOpen());
    }

    void assertPromises() {
        for (Incident incident : incidents) {
            if (!incident.alerts.isEmpty()) {
                assertShownOrFailed(incident);
            }
        }
        if (raisedBehindList != null) {
            int position = air.texts().indexOf("behind the list");
            FakeAir.Sent alarm = air.sent.get(position);
            assertThat(alarm.time()).isBefore(raisedBehindList.plus(LATEST_ON_AIR));
            assertThat(air.sent.subList(0, position))
                    .filteredOn(sent -> sent.text().equals("list") && sent.station() == alarm.station())
                    .hasSizeLessThanOrEqualTo(MOST_LIST_TEXTS_AHEAD);
        }
    }

    private void assertShownOrFailed(Incident incident) {
        if (incident.rules != null) {
            Question question = rig.question(incident.questionId);
            boolean failed = question.status() == Question.Status.UNANSWERED;
            // An OK with no number, from a radio that was just sent the question, is all that a silent radio ever
            // gives.
            boolean takenUnseen =
                    question.answer() != null && !question.answer().text().contains("#");
            boolean shown = Stream.of(1, 2)
                    .anyMatch(radio -> lastShown(radio, incident.key).startsWith(incident.text()));
            assertThat(shown || failed || takenUnseen || hasUnconfirmed(incident))
                    .as("%s reaches nobody", incident.text())
                    .isTrue();
        } else if (!hasUnconfirmed(incident)) {
            assertThat(List.of(lastShown(1, incident.key), lastShown(2, incident.key)))
                    .as("the last words")
                    .containsOnly(incident.text());
        }
    }

    /** Only a hotspot may give a text up that was never shown, and then the outbox reports it. */
    private boolean hasUnconfirmed(Incident incident) {
        List<QueuedText> texts = new ArrayList<>();
        OutboxRig.unchecked(() -> {
            rig.outbox.list(true, texts::add);
            return texts;
        });
        return air.stations.get(0).provesTransmissions()
                && texts.stream()
                        .anyMatch(text -> text.status() == TextStatus.UNCONFIRMED
                                && ((Text) text.pdu()).body().startsWith(incident.text()));
    }
}
