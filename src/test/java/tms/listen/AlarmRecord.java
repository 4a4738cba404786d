package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import tms.alarm.Alarm;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmSettings;
import tms.alarm.AlarmTargets;
import tms.alarm.Intake;
import tms.alarm.Question;
import tms.alarm.Receipt;
import tms.health.Status;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.message.Composer;
import tms.message.Draft;
import tms.message.Format;
import tms.outbox.OutboxRig;
import tms.outbox.QueuedText;
import tms.outbox.TextStatus;
import tms.request.RequestFactory;
import tms.station.FakeAir;
import tms.store.TextColumns;
import tms.system.Trouble;

/** The alarms of a {@link Simulation}, and the rules that must hold of them. They are judged by the radios' screens. */
final class AlarmRecord {
    /** A dispatcher may hold a permit from just before a text was replaced, for as long as a slow disk takes. */
    private static final Duration PERMIT_LIFE = Duration.ofSeconds(3);

    private static final Duration SHORT_LIFE = Duration.ofSeconds(15);
    private static final String SUMMARY = " more text";

    /** What is known of one sender's alarm. */
    private static final class Incident {
        final SimulationMonitor monitor;
        Duration life;
        Instant firingSince;
        long questionId;

        /** How many texts each radio had shown when it began to fire. */
        final Map<Integer, Integer> shownBefore = new HashMap<>();

        Incident(SimulationMonitor monitor, Duration life) {
            this.monitor = monitor;
            this.life = life;
        }
    }

    private final OutboxRig rig;
    private final FakeAir air;
    private final SimulationRecord record;
    private final LinkConfig config;
    private final Random random;
    private final Intake intake;
    private final List<Incident> incidents = new ArrayList<>();

    AlarmRecord(OutboxRig rig, SimulationRecord record, LinkConfig config, Random random) {
        this.rig = rig;
        this.record = record;
        this.config = config;
        this.random = random;
        air = rig.air;
        air.onSend = air.onSend.andThen(this::assertNoAllClearWhileItFires);
        int foldAfter = random.nextInt(3);
        intake = new Intake(rig.store(config), foldAfter);
        for (String name : List.of("pump", "gate", "tank").subList(0, 1 + random.nextInt(3))) {
            var incident = new Incident(
                    new SimulationMonitor(name, air.stations.size(), random),
                    random.nextInt(6) == 0 ? SHORT_LIFE : OutboxRig.DAY);
            incidents.add(incident);
            record.note(incident.monitor + " lives " + incident.life + ", folded after " + foldAfter);
        }
    }

    private Incident any() {
        return incidents.get(random.nextInt(incidents.size()));
    }

    /** One sender notifies, and may do so again at once, as a value that flaps makes it. */
    void notifyOnce() {
        Incident incident = any();
        do {
            accept(incident, incident.monitor.next());
        } while (random.nextInt(4) == 0);
    }

    private void accept(Incident incident, Alarm alarm) {
        SimulationMonitor monitor = incident.monitor;
        if (!monitor.fires) {
            incident.firingSince = null;
        } else if (incident.firingSince == null) {
            incident.firingSince = air.clock.instant();
            monitor.radios.forEach(radio ->
                    incident.shownBefore.put(radio, screen(monitor, radio).size()));
        }
        var settings = new AlarmSettings(
                        Draft.of("", "", Format.MOTOROLA),
                        new Composer(new Composer.Limits(138, true, 1500, false), record::note),
                        new RequestFactory(config, Via.ANY, rig.policy),
                        null)
                .life(incident.life)
                .coolDown(monitor.coolDown);
        if (monitor.rules != null) {
            settings.asking(monitor.rules, OutboxRig.DAY);
        }
        var targets = AlarmTargets.of(
                monitor.radios.stream().map(monitor::target).distinct().toList(),
                monitor.isForTalkgroup ? "tg:9" : monitor.radios.toString());
        Receipt receipt = OutboxRig.unchecked(() -> intake.accept(new AlarmOrder(alarm, targets, settings)));
        if (receipt.question() != null) {
            incident.questionId = receipt.question().id();
        }
        record.note(alarm.text() + (alarm.urgent() ? ", urgent," : "") + " is " + receipt.effect() + " " + receipt.ids()
                + (alarm.alerts() == null ? "" : " " + alarm.alerts().alerts()));
    }

    /** The desk silences an alarm, and may end that early. */
    void silence() {
        String words = any().monitor.name;
        Duration length = Duration.ofSeconds(1 + random.nextInt(40));
        record.note(words + " is silenced for " + length);
        OutboxRig.unchecked(() -> intake.silence(words, length));
        if (random.nextBoolean()) {
            air.after(length.dividedBy(2), () -> {
                record.note("the silence of " + words + " is ended");
                OutboxRig.unchecked(() -> intake.endSilence(words));
            });
        }
    }

    /** Some senders whose texts may have expired say once more how things stand. After that, expiry is no excuse. */
    void repeatWithALongLife() {
        for (Incident incident : incidents) {
            if (incident.life.equals(SHORT_LIFE) && incident.monitor.fires && random.nextBoolean()) {
                incident.life = OutboxRig.DAY;
                accept(incident, incident.monitor.repeat());
            }
        }
    }

    String latestNumberShownTo(int radio) {
        return record.screen(radio).stream()
                .filter(shown -> shown.contains(" FIRING ") && shown.contains("#"))
                .map(shown -> shown.substring(shown.indexOf('#')))
                .reduce("#998", (earlier, later) -> later);
    }

    /** Rule 2. An all-clear without a key is tied to no alarm, and need only keep its place: see {@link #assertLastWordIsTrue}. */
    private void assertNoAllClearWhileItFires(FakeAir.Sent sent) {
        for (Incident incident : incidents) {
            boolean hasKey = incident.monitor.kind != SimulationMonitor.Kind.NO_KEY;
            if (hasKey && incident.firingSince != null && sent.text().endsWith(incident.monitor.allClear())) {
                assertThat(sent.time())
                        .as("rule 2: an all-clear goes while %s fires", incident.monitor)
                        .isBefore(incident.firingSince.plus(PERMIT_LIFE));
            }
        }
    }

    void assertPromises(List<QueuedText> outbox, Status status) {
        for (Incident incident : incidents) {
            SimulationMonitor monitor = incident.monitor;
            if (monitor.fires && monitor.rules != null) {
                assertSomeoneIsAsked(incident, outbox, status);
                continue;
            }
            // An all-clear without a key cancels no question, whose later turns follow it.
            boolean mayAskOn = monitor.rules != null && monitor.kind == SimulationMonitor.Kind.NO_KEY;
            boolean seemsSent = monitor.isForTalkgroup && record.missedRefusalOfAlarm();
            for (int radio : monitor.radios) {
                if (!mayAskOn && !seemsSent && !isReportedLost(incident, radio, outbox, status)) {
                    assertLastWordIsTrue(incident, radio);
                }
            }
        }
    }

    /** Rule 1 for a question. */
    private void assertSomeoneIsAsked(Incident incident, List<QueuedText> outbox, Status status) {
        SimulationMonitor monitor = incident.monitor;
        assertThat(incident.questionId).as("rule 1: %s asks nobody", monitor).isPositive();
        Question question = rig.question(incident.questionId);
        boolean isShown = monitor.radios.stream()
                .anyMatch(radio -> lastWord(monitor, radio).contains(" FIRING ")
                        || isReportedLost(incident, radio, outbox, status));
        boolean isReported = question.status() == Question.Status.UNANSWERED && status.has(Trouble.UNANSWERED);
        // An OK with no number, from a radio that was just sent the question, is all that a silent radio ever gives.
        boolean isTakenUnseen =
                question.answer() != null && !question.answer().text().contains("#");
        assertThat(isShown || isReported || isTakenUnseen)
                .as("rule 1: %s reaches nobody, and status has %s", monitor, status.kinds())
                .isTrue();
    }

    /** Rule 1 for a plain alarm, rule 3, and rule 4: whatever was delayed or summed up, each screen ends in the right state. */
    private void assertLastWordIsTrue(Incident incident, int radio) {
        SimulationMonitor monitor = incident.monitor;
        String lastWord = lastWord(monitor, radio);
        if (!monitor.fires) {
            assertThat(lastWord)
                    .as("rule 3: radio %d is never told that %s is over", radio, monitor)
                    .doesNotContain(" FIRING ");
            return;
        }
        List<String> screen = screen(monitor, radio);
        boolean isSummedUp = screen.subList(incident.shownBefore.get(radio), screen.size()).stream()
                .anyMatch(shown -> shown.contains(SUMMARY));
        if (!isSummedUp) {
            assertThat(lastWord)
                    .as("rule 1: radio %d is not shown %s", radio, monitor)
                    .endsWith(monitor.firingWords());
        } else if (monitor.kind != SimulationMonitor.Kind.NO_KEY) {
            assertThat(lastWord)
                    .as("rule 4: a summary leaves radio %d with the all-clear of %s", radio, monitor)
                    .doesNotContain(monitor.allClear());
        }
    }

    private List<String> screen(SimulationMonitor monitor, int radio) {
        return monitor.isForTalkgroup ? record.groupScreen(radio) : record.screen(radio);
    }

    private String lastWord(SimulationMonitor monitor, int radio) {
        return screen(monitor, radio).stream()
                .filter(shown -> shown.contains(monitor.name))
                .reduce("", (earlier, later) -> later);
    }

    /**
     * Whether one of the alarm's texts for a radio was given up, and {@code status} says so. Of a radio that is there and never
     * acknowledges, nothing can tell whether it has missed a text.
     */
    private boolean isReportedLost(Incident incident, int radio, List<QueuedText> outbox, Status status) {
        for (QueuedText text : outbox) {
            String words = TextColumns.of(text.pdu()).text();
            boolean isAbout = text.to().equals(incident.monitor.target(radio))
                    && (words.contains(incident.monitor.name) || words.contains(SUMMARY));
            boolean isUnconfirmed = text.status() == TextStatus.UNCONFIRMED;
            boolean wasGivenUp =
                    isUnconfirmed || (text.status() == TextStatus.EXPIRED && incident.life.equals(SHORT_LIFE));
            boolean cannotTell = isUnconfirmed && String.valueOf(text.error()).startsWith("the radio is there");
            if (isAbout && (cannotTell || (wasGivenUp && status.has(Trouble.LOST_TEXT)))) {
                return true;
            }
        }
        return false;
    }
}
