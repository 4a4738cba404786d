package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tms.FakeClock;
import tms.health.Status;
import tms.history.History;
import tms.history.HistoryFilter;
import tms.link.LinkConfig;
import tms.listen.hook.Hook;
import tms.outbox.OutboxRig;
import tms.outbox.TextStatus;
import tms.protocol.Airtime;
import tms.protocol.Network;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.station.FakeStation;
import tms.station.Request;

/** What happened in a {@link Simulation}, in real time, and the promises that must hold of it. */
final class SimulationRecord {
    private static final Pattern LATE_STAMP = Pattern.compile("^(\\d{4}-\\d\\d-\\d\\d )?\\d\\d:\\d\\d ");

    /** Behind a list, a text waits for the questions and urgent texts that the mishaps have left, at a duty of 10 %. */
    private static final Duration LATEST_ON_AIR = Duration.ofMinutes(6);

    private static final int MOST_LIST_TEXTS_AHEAD = 2;
    private static final int LIST_SIZE = 20;
    private static final int REACHABLE_RADIO = 10;

    /** A text of the outbox. */
    private static final class Stored {
        long id;
        Request request;
        Instant expires;
        boolean cancelAsked;
        boolean cancelled;

        /** The time by which a refusal that came after its wait had ended would have been stored. */
        Instant lateRefusalDue;

        boolean lateRefusalLost;

        String text() {
            return ((Text) request.pdu()).body();
        }
    }

    private final OutboxRig rig;
    private final FakeAir air;
    private final ListenerRig listener;
    private final List<String> trace = new ArrayList<>();
    private final Map<String, Stored> stored = new LinkedHashMap<>();

    /** Stands for the texts of all alarms and questions. */
    private final Stored otherTexts = new Stored();

    /** The sender of each text that the listener has acknowledged, in that order. */
    private final Map<String, Integer> acknowledged = new LinkedHashMap<>();

    private final Set<String> heardAcknowledged = new HashSet<>();

    /**
     * The texts that were transmitted after the disk had filled, and so may have run without being stored or looked up.
     */
    private final Set<String> unstored = new HashSet<>();

    // How many transmissions there had been at each start of tms, and at each step of the calendar.
    private final Set<Integer> starts = new HashSet<>();
    private final Set<Integer> steps = new HashSet<>();

    private final Map<String, Integer> senders = new HashMap<>();
    private boolean diskWasFull;
    private Instant queuedBehindList;

    SimulationRecord(OutboxRig rig, ListenerRig listener) {
        this.rig = rig;
        this.listener = listener;
        air = rig.air;
        air.onSend = this::transmitted;
    }

    void note(String event) {
        diskWasFull |= rig.disk.full || event.contains("disk full");
        trace.add(Duration.between(FakeClock.START, air.clock.instant()).toMillis() + " " + event);
    }

    String trace() {
        return String.join("\n", trace) + "\nreported: " + rig.reports + "\nshown: " + air.screens;
    }

    /** A text without the time that a late one starts with. */
    static String words(String text) {
        return Character.isDigit(text.charAt(0)) ? LATE_STAMP.matcher(text).replaceFirst("") : text;
    }

    List<String> screen(int radio) {
        return air.screens.getOrDefault(radio, List.of()).stream()
                .map(SimulationRecord::words)
                .toList();
    }

    List<String> groupScreen(int station) {
        return air.stations.get(station).groupScreens.stream()
                .map(SimulationRecord::words)
                .toList();
    }

    Integer senderOf(String text) {
        return senders.get(text);
    }

    /** Stores a list for radios that are off, and then a text for one that is on. */
    void queueBehindList(LinkConfig config, int firstOff) {
        List<List<Request>> list = IntStream.range(firstOff, firstOff + LIST_SIZE)
                .mapToObj(radio -> List.of(FakeAir.request("" + radio, "list", Service.NORMAL, rig.policy)))
                .toList();
        OutboxRig.unchecked(() -> rig.add(config, list, OutboxRig.options(Duration.ofMinutes(1))));
        rig.queue(
                config,
                FakeAir.request("" + REACHABLE_RADIO, "behind the list", Service.NORMAL, rig.policy),
                OutboxRig.DAY);
        queuedBehindList = air.clock.instant();
    }

    private void assertListHoldsNothingUp() {
        int position = sentWords().indexOf("behind the list");
        FakeAir.Sent text = air.sent.get(position);
        assertThat(text.time()).isBefore(queuedBehindList.plus(LATEST_ON_AIR));
        assertThat(air.sent.subList(0, position))
                .filteredOn(sent -> sent.text().equals("list") && sent.station() == text.station())
                .hasSizeLessThanOrEqualTo(MOST_LIST_TEXTS_AHEAD);
    }

    private List<String> sentWords() {
        return air.texts().stream().map(SimulationRecord::words).toList();
    }

    /** The IDs of the queued texts, oldest first. */
    List<Long> ids() {
        return stored.values().stream().map(text -> text.id).toList();
    }

    void queued(long id, Request request, Duration life) {
        var text = new Stored();
        text.id = id;
        text.request = request;
        text.expires = air.clock.instant().plus(life);
        stored.put(text.text(), text);
        note("queued text " + id + " (" + text.text() + ") for " + request.to() + ", " + request.service() + ", for "
                + life);
    }

    void cancelling(long id) {
        note("cancelling text " + id);
        stored.values().stream().filter(text -> text.id == id).forEach(text -> text.cancelAsked = true);
    }

    void cancelled(long id) {
        note("cancel says that text " + id + " is cancelled");
        stored.values().stream().filter(text -> text.id == id).forEach(text -> text.cancelled = true);
    }

    void clockStepped(Duration step) {
        note("the calendar steps by " + step);
        steps.add(air.sent.size());
    }

    void started() {
        note("tms starts");
        starts.add(air.sent.size());
    }

    void killed() {
        note("tms ends");
        Stream.concat(stored.values().stream(), Stream.of(otherTexts))
                .filter(text ->
                        text.lateRefusalDue != null && air.clock.instant().isBefore(text.lateRefusalDue))
                .forEach(text -> text.lateRefusalLost = true);
    }

    /** Whether a station may have refused an alarm for a talkgroup when nothing could hear that. */
    boolean missedRefusalOfAlarm() {
        return otherTexts.lateRefusalLost;
    }

    /** The radio may miss the acknowledgement, and then tries again. */
    void acknowledged(int source, String text, boolean heard) {
        note("acknowledged " + text);
        acknowledged.putIfAbsent(text, source);
        if (diskWasFull) {
            unstored.add(text);
        }
        if (heard) {
            heardAcknowledged.add(text);
        }
    }

    void radioSends(int radio, String text) {
        note("radio " + radio + " sends " + text);
        senders.put(text, radio);
        if (diskWasFull) {
            unstored.add(text);
        }
    }

    /** After a step of the date the store can be read only once it has been written, so a full disk hides its questions. */
    boolean mustCount(String answer) {
        return acknowledged.containsKey(answer) && (steps.isEmpty() || !unstored.contains(answer));
    }

    boolean wasAcknowledgedToRadio(String text) {
        return heardAcknowledged.contains(text);
    }

    private void transmitted(FakeAir.Sent sent) {
        FakeStation station = air.stations.get(sent.station());
        note("station " + sent.station() + " gets " + sent.text() + " for " + sent.to() + " as "
                + ((Text) sent.pdu()).seq());
        Stored text = stored.getOrDefault(words(sent.text()), otherTexts);
        if (text != otherTexts) {
            assertThat(text.cancelled)
                    .as("%s goes after its cancel", sent.text())
                    .isFalse();
            assertThat(sent.time()).as("%s goes after its expiry", sent.text()).isBefore(text.expires);
        }
        if (station.refusing && sent.to().isGroup() && station.refusalDelay.compareTo(Airtime.flight(20)) > 0) {
            text.lateRefusalDue =
                    sent.time().plus(station.refusalDelay).plusSeconds(70); // the disk may be full or slow meanwhile
            air.after(station.refusalDelay, () -> text.lateRefusalLost |= station.unplugged);
        }
    }

    boolean isSettled() {
        return acknowledged.keySet().stream().allMatch(text -> firstSuccess(text) >= 0)
                && !OutboxRig.unchecked(() -> rig.store.read(
                        false,
                        tx -> tx.has("texts WHERE status = 'held' OR status = 'queued' AND expires_ms > :now")
                                || tx.has("questions WHERE status = 'open'")));
    }

    void assertPromises() {
        for (Stored text : stored.values()) {
            assertOutcomeIsTrue(text);
        }
        air.screens.keySet().forEach(radio -> assertScreen(Target.radio(radio), screen(radio)));
        for (int i = 0; i < air.stations.size(); i++) {
            assertScreen(Target.group(9), groupScreen(i));
            assertPace(i);
        }
        assertHooks();
        assertHistory();
        if (queuedBehindList != null) {
            assertListHoldsNothingUp();
        }
    }

    /** Health is red if a text that nobody took back has expired. */
    void assertLossesAreReported(Status status) {
        for (Stored text : stored.values()) {
            if (!text.cancelAsked && rig.text(text.id).status() == TextStatus.EXPIRED) {
                assertThat(status.kinds())
                        .as("status after %s has expired", text.text())
                        .contains("lost_text");
            }
        }
    }

    /** No text is recorded twice, and one that was acknowledged is missing only if the disk was full or slow. */
    private void assertHistory() {
        List<String> recorded = new ArrayList<>();
        OutboxRig.unchecked(() -> {
            var everything = new HistoryFilter(Network.DEFAULT, Set.of(), Instant.EPOCH, HistoryFilter.NO_END, "", 0);
            return new History(rig.store).list(everything, entry -> recorded.add(((Text) entry.pdu()).body()));
        });
        assertThat(recorded).doesNotHaveDuplicates();
        if (!diskWasFull && trace.stream().noneMatch(line -> line.endsWith("the disk slow"))) {
            assertThat(recorded).containsAll(acknowledged.keySet());
        }
    }

    private void assertOutcomeIsTrue(Stored text) {
        String status = rig.text(text.id).status().key();
        String subject = text.text() + " is " + status;
        switch (status) {
            case "delivered" ->
                assertThat(screen(text.request.to().id())).as(subject).contains(text.text());
            case "sent" -> {
                for (int station = 0; station < air.stations.size(); station++) {
                    assertThat(text.lateRefusalLost || groupScreen(station).contains(text.text()))
                            .as(subject)
                            .isTrue();
                }
            }
            case "expired" -> assertThat(text.expires).as(subject).isBeforeOrEqualTo(air.clock.instant());
            case "unconfirmed" -> {
                int radio = text.request.to().id();
                int tries = Collections.frequency(sentWords(), text.text());
                boolean wasShown = screen(radio).contains(text.text());
                boolean usedHotspotTries = air.stations.get(0).provesTransmissions() && tries > rig.policy.retries();
                // Nothing can tell whether a radio that never acknowledges has missed a text.
                boolean isSilent = !air.acknowledges.test(radio);
                // Through a hotspot, a radio counts as such once its first text has gone unacknowledged.
                boolean seemsSilent = air.stations.get(0).provesTransmissions()
                        && rig.reports.stream().anyMatch(report -> report.startsWith("radio " + radio + " "));
                boolean cannotTell = (isSilent || seemsSilent) && tries > 0;
                assertThat(wasShown || usedHotspotTries || cannotTell)
                        .as(subject)
                        .isTrue();
            }
            default -> assertThat(status).as(subject).isEqualTo("cancelled");
        }
    }

    /**
     * Order holds within a class, and a text shows twice only if another went to the same target between two of its
     * tries.
     */
    private void assertScreen(Target to, List<String> screen) {
        Map<Service, Long> latest = new HashMap<>();
        Set<String> seen = new HashSet<>();
        for (String shown : screen) {
            Stored text = stored.get(shown);
            if (!shown.startsWith("out ") && !shown.startsWith("direct ")) {
                continue; // a question shows again in each round
            }
            if (!seen.add(shown)) {
                List<String> tries = air.sent.stream()
                        .filter(sent -> sent.to().equals(to))
                        .map(sent -> words(sent.text()))
                        .toList();
                assertThat(tries.subList(tries.indexOf(shown), tries.lastIndexOf(shown)))
                        .as("%s shows twice", shown)
                        .anyMatch(other -> !other.equals(shown));
            } else if (text != null && text.lateRefusalDue == null) {
                Long before = latest.put(text.request.service(), text.id);
                assertThat(before == null || before < text.id)
                        .as("%s is out of order", shown)
                        .isTrue();
            }
        }
    }

    /**
     * No packet follows another within its flight time, and no stretch exceeds the duty by more than a burst of ten.
     */
    private void assertPace(int station) {
        long flight = Airtime.flight(20).toMillis();
        List<Instant> times = new ArrayList<>();
        boolean restarted = false;
        boolean stepped = false;
        for (int i = 0; i < air.sent.size(); i++) {
            restarted |= starts.contains(i);
            stepped |= steps.contains(i);
            if (air.sent.get(i).station() == station) {
                // The pace is stored by the calendar, so a step and a restart between two packets may allow one more
                // burst.
                if (restarted && stepped) {
                    times.clear();
                }
                restarted = false;
                stepped = false;
                Instant time = air.sent.get(i).time();
                for (int earlier = 0; earlier < times.size(); earlier++) {
                    long stretch = Duration.between(times.get(earlier), time).toMillis();
                    long airtime = (times.size() - earlier) * flight;
                    if (airtime > stretch || airtime > stretch * rig.policy.duty() / 100 + 10 * flight) {
                        throw new AssertionError("transmission " + i + " breaks the pace");
                    }
                }
                times.add(time);
            }
        }
    }

    /**
     * Each acknowledged text has had its hook, under one ID, and each radio's in the order of their acknowledgements.
     */
    private void assertHooks() {

        acknowledged.forEach((text, source) -> {
            int run = firstSuccess(text);
            assertThat(run).as("the hook of %s", text).isNotNegative();
            if (!unstored.contains(text)) {
                assertThat(listener.runs.stream()
                                .filter(one -> one.text().equals(text))
                                .map(ListenerRig.Run::messageId)
                                .distinct())
                        .as("the IDs of %s", text)
                        .hasSize(1);
            }
        });
        Map<String, Integer> lastPosition = new HashMap<>();
        for (ListenerRig.Run run : listener.runs) {
            boolean isFirstSuccess = listener.runs.indexOf(run) == firstSuccess(run.text());
            if (isFirstSuccess && isOrdered(run.text())) {
                int position = new ArrayList<>(acknowledged.keySet()).indexOf(run.text());
                Integer before = lastPosition.put(run.variables().get("TMS_MSG_FROM"), position);
                assertThat(before == null || before < position)
                        .as("the hook of %s is out of order", run.text())
                        .isTrue();
            }
        }
    }

    /** A text that was stored but not acknowledged before a kill is acknowledged later than its place in the order. */
    private boolean isOrdered(String text) {
        long transmissions =
                trace.stream().filter(line -> line.endsWith("sends " + text)).count();
        return acknowledged.containsKey(text) && !unstored.contains(text) && transmissions == 1;
    }

    private int firstSuccess(String text) {
        for (int i = 0; i < listener.runs.size(); i++) {
            if (listener.runs.get(i).text().equals(text) && listener.runs.get(i).status() == Hook.Status.SUCCEEDED) {
                return i;
            }
        }
        return -1;
    }
}
