package tms.listen;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.alarm.Question;
import tms.health.Status;
import tms.health.StatusReader;
import tms.link.Arrival;
import tms.link.LinkConfig;
import tms.listen.hook.Hook;
import tms.outbox.Outbox;
import tms.outbox.OutboxRig;
import tms.outbox.QueuedText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.sharing.DeliverySettings;
import tms.sharing.Presence;
import tms.sharing.Reach;
import tms.station.FakeAir;
import tms.station.FakeStation;
import tms.station.Progress;
import tms.station.Request;
import tms.station.SendPolicy;

/**
 * A minute of mishaps at one site, and then calm until all is delivered. The outbox, the scheduler, the listener and
 * the hook queue are the real ones. The links, the radios, the threads and the clocks are fakes, driven by one seed.
 */
final class Simulation implements AutoCloseable {
    private static final int RADIOS = 3;
    private static final int SILENT_RADIO = 3;
    private static final int EDGE_RADIO = 2;
    private static final int EDGE_LOSS_PERCENT = 60;

    /** The radios from this ID on are always off. */
    private static final int FIRST_OFF = 100;

    /** A short run shows a fault more plainly and costs less, and a long one has more happen at once. */
    private static final int[] ACTIONS = {6, 10, 16, 28};

    private static final int MISHAPS_BEGIN_WITHIN_MILLIS = 60_000;
    private static final int LONGEST_MISHAP_MILLIS = 20_000;
    private static final int LONGEST_ANSWER_MILLIS = 20_000;
    private static final int LATEST_REFUSAL_MILLIS = 12_000;

    final SimulationRecord record;

    private final QuestionRecord questions;
    private final AlarmRecord alarms;
    private final RollCallRecord rollCalls;

    private final Random random;
    private final OutboxRig rig;
    private final FakeAir air;
    private final ListenerRig listener;
    private final LinkConfig config;
    private final boolean hotspot;

    /** Whether this site has such a radio. */
    private final boolean hasSilentRadio;

    private final boolean hasEdgeRadio;
    private final Set<Integer> radiosOff = new HashSet<>();
    private final int[] radioNumbers = new int[RADIOS + 1];
    private FakeAir.User directSender;
    private boolean stopping;
    private boolean hookDefers;
    private boolean calm;
    private int textCount;

    Simulation(Path folder, long seed) {
        random = new Random(new java.util.SplittableRandom(seed).nextLong());
        hotspot = random.nextInt(4) == 0;
        rig = new OutboxRig(folder, hotspot ? 1 : 1 + random.nextInt(2), seed);
        air = rig.air;
        config = hotspot ? OutboxRig.hotspot() : FakeAir.config();
        rig.policy = new SendPolicy(null, 1, pick(10, 25, 100), false, false);
        listener = new ListenerRig(air, rig.folder);
        listener.config = config;
        listener.history = OutboxRig.DAY;

        record = new SimulationRecord(rig, listener);
        questions = new QuestionRecord(rig, record);
        alarms = new AlarmRecord(rig, record, config, random);
        rollCalls = new RollCallRecord(rig, record);
        hasSilentRadio = random.nextInt(4) == 0;
        hasEdgeRadio = random.nextInt(4) == 0;
        record.note((hotspot ? "a hotspot" : air.stations.size() + " stations") + ", duty " + rig.policy.duty());

        int loss = pick(0, 10, 30);
        air.channel = id -> id % air.stations.size();
        IntPredicate getsThrough =
                id -> random.nextInt(100) >= (hasEdgeRadio && id == EDGE_RADIO ? EDGE_LOSS_PERCENT : loss);
        air.hears = id -> id < FIRST_OFF && (calm || (!radiosOff.contains(id) && getsThrough.test(id)));
        air.isHeard = id -> calm || getsThrough.test(id);
        air.acknowledges = id -> !hasSilentRadio || id != SILENT_RADIO;
        record.note("a silent radio: " + hasSilentRadio + ", one at the edge: " + hasEdgeRadio);
        air.unmatched = this::passToListener;
        for (FakeStation station : air.stations) {
            station.quotes = true;
            station.proofDelay = hotspot ? Duration.ofSeconds(pick(2, 10, 25)) : null;
        }
        rig.disk.delay = () -> millis(20);
        listener.behaviour = text -> new Hook.Result(hookDefers ? Hook.Status.DEFERRED : Hook.Status.SUCCEEDED, "");
    }

    private int pick(int... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private Duration millis(int bound) {
        return Duration.ofMillis(random.nextInt(bound));
    }

    void run() {
        start();
        int actions = pick(ACTIONS);
        int span = Math.min(MISHAPS_BEGIN_WITHIN_MILLIS, 2200 * actions);
        for (int i = 0; i < actions; i++) {
            air.after(millis(span), this::act);
        }
        // Until the last refusal has come, a text may be stored as sent although it is yet to be put back.
        air.runFor(Duration.ofMillis(span + LONGEST_MISHAP_MILLIS + LATEST_REFUSAL_MILLIS));
        calm = true;
        record.note("calm");
        alarms.repeatWithALongLife();
        if (random.nextInt(10) == 0) {
            record.queueBehindList(config, FIRST_OFF);
        }
        for (int round = 0; round < 200 && !(record.isSettled() && questions.areEnded()); round++) {
            for (int radio = 1; radio <= RADIOS; radio++) {
                air.speak(radio);
            }
            air.runSeconds(15);
        }
    }

    void assertPromises() throws IOException {
        List<QueuedText> outbox = new ArrayList<>();
        rig.outbox.list(true, outbox::add);
        var service = new Presence(
                0, 0, Reach.of(DeliverySettings.Work.ALL, config, List.of()), List.of(), Presence.Service.DEFAULT);
        Status status = new StatusReader(rig.store(config)).ofService(service, config);
        record.assertLossesAreReported(status);
        record.assertPromises();
        questions.assertPromises(outbox);
        alarms.assertPromises(outbox, status);
        rollCalls.assertPromises();
    }

    private void act() {
        FakeStation station = air.stations.get(random.nextInt(air.stations.size()));
        int radio = 1 + random.nextInt(RADIOS);
        switch (random.nextInt(48)) {
            case 0, 1, 2, 3, 4 -> queue("" + radio);
            case 5, 6, 7 -> queue("tg:9");
            case 8, 9 -> cancel();
            case 10 -> sendDirectly(radio);
            case 11, 12, 13 -> radioSends(radio, new Text(radioNumbers[radio]++, true, "", "", "in " + textCount++), 3);
            case 14 -> forAWhile("radio " + radio + " off", () -> radiosOff.add(radio), () -> radiosOff.remove(radio));
            case 15 ->
                forAWhile(
                        station.name() + " unplugged", () -> station.unplugged = true, () -> station.unplugged = false);
            case 16, 17 -> dropTexts(station);
            case 18 -> forAWhile("the disk full", () -> rig.disk.full = true, () -> rig.disk.full = false);
            case 19 ->
                forAWhile(
                        "the disk slow",
                        () -> rig.disk.delay = () -> millis(3000),
                        () -> rig.disk.delay = () -> millis(20));
            case 20 -> forAWhile("the hook deferring", () -> hookDefers = true, () -> hookDefers = false);
            case 21 -> stepClock();
            case 22 -> stop();
            case 23, 24 -> ask(radio);
            case 25, 26, 27 -> answer(radio);
            case 28, 29, 30, 31, 32, 36, 37, 38, 39, 40, 41, 42, 43 -> alarms.notifyOnce();
            case 33, 34 -> answerAlarm(radio);
            case 35 -> lockStore();
            case 44, 45 -> alarms.silence();
            case 46 -> callRoll();
            default -> killSoon();
        }
    }

    private void forAWhile(String state, Runnable begin, Runnable end) {
        record.note(state);
        begin.run();
        air.after(millis(LONGEST_MISHAP_MILLIS), () -> {
            record.note("no longer " + state);
            end.run();
        });
    }

    /** A control station says that it has dropped a text, sooner or later. A dead hotspot says nothing. */
    private void dropTexts(FakeStation station) {
        if (hotspot && random.nextBoolean()) {
            restartMaster(station);
        } else if (hotspot) {
            forAWhile("the hotspot dead", () -> station.dead = true, () -> station.dead = false);
        } else {
            station.refusalDelay = Duration.ofMillis(pick(5, 300, 1500, LATEST_REFUSAL_MILLIS));
            forAWhile(
                    station.name() + " refusing after " + station.refusalDelay,
                    () -> station.refusing = true,
                    () -> station.refusing = false);
        }
    }

    /** The master takes our login again before the hotspot's, and until that one it drops what we send. */
    private void restartMaster(FakeStation station) {
        record.note("the master restarts");
        station.unplugged = true;
        air.after(millis(5000), () -> {
            station.unplugged = false;
            station.settling = true;
            air.after(millis(15_000), () -> station.settling = false);
        });
    }

    /** As while another command stores a long list. */
    private void lockStore() {
        Instant until = air.clock.instant().plus(millis(8000));
        record.note("the store locked until " + until + ", which makes the disk slow");
        rig.disk.lockedUntil = until;
    }

    private void answerAlarm(int radio) {
        radioSends(
                radio,
                new Text(
                        radioNumbers[radio]++,
                        true,
                        "",
                        "",
                        "OK " + alarms.latestNumberShownTo(radio) + " in " + textCount++),
                3);
    }

    /** Each person looks at the radio at some time, and may answer. */
    private void callRoll() {
        rollCalls.call(config, random);
        for (int id = 1; id <= RADIOS; id++) {
            int radio = id;
            air.after(
                    millis(LONGEST_ANSWER_MILLIS),
                    () -> rollCalls
                            .answer(radio, " in " + textCount++, random)
                            .ifPresent(words ->
                                    radioSends(radio, new Text(radioNumbers[radio]++, true, "", "", words), 3)));
        }
    }

    private void stepClock() {
        Duration step = Duration.ofSeconds(pick(-172_800, -30, 30, 172_800));
        air.machine.step(step);
        record.clockStepped(step);
    }

    private void queue(String target) {
        Service service = random.nextInt(4) == 0 ? Service.PRIORITY : Service.NORMAL;
        Duration life = random.nextInt(4) == 0 ? millis(40_000).plusMillis(1) : OutboxRig.DAY;
        Request request = FakeAir.request(target, "out " + textCount++, service, rig.policy);
        record.queued(rig.store(config, request, life), request, life);
        if (random.nextInt(10) > 0) { // or the writer is killed before it wakes anyone
            rig.wake();
        }
        switch (random.nextInt(12)) { // these matter most just as a text goes out
            case 0 -> air.after(millis(60), this::cancel);
            case 1 -> killSoon();
            default -> {}
        }
    }

    private void ask(int first) {
        List<String> targets = new ArrayList<>(List.of("radio:" + first, "radio:" + (first % RADIOS + 1), "tg:9"));
        Collections.shuffle(targets, random);
        var rules = NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofSeconds(pick(5, 20)), pick(1, 1, 2));
        Duration life = random.nextInt(5) == 0 ? millis(40_000).plusMillis(1) : OutboxRig.DAY;
        String list = String.join(",", targets.subList(0, 1 + random.nextInt(3)));
        Question question = rig.ask(config, list, "ask " + textCount++, rules, OutboxRig.options(life));
        questions.asked(question, rules, life);
        if (random.nextInt(8) == 0) {
            air.after(millis(10_000), () -> {
                rig.cancelQuestion(question.id());
            });
        }
    }

    /** A person answers the latest question on the screen, with its number or without, or declines it. */
    private void answer(int radio) {
        String number = questions.latestNumberShownTo(radio);
        String words = List.of("OK, in ", "OK " + number + " in ", "no in ").get(random.nextInt(3)) + textCount++;

        radioSends(radio, new Text(radioNumbers[radio]++, true, "", "", words), 3);
    }

    private void cancel() {
        List<Long> ids = record.ids();
        if (!ids.isEmpty()) {
            long id = ids.get(Math.max(0, ids.size() - 1 - random.nextInt(3)));
            record.cancelling(id);
            rig.cancel(id);
            awaitCancel(id);
        }
    }

    private void awaitCancel(long id) {
        if (rig.inFlight(id) == Outbox.InFlight.PERMITTED) {
            air.after(Duration.ofMillis(50), () -> awaitCancel(id));
        } else if (rig.text(id).isCancelled()) {
            record.cancelled(id);
        }
    }

    private void sendDirectly(int radio) {
        if (air.scheduler != null) {
            directSender.add(
                    FakeAir.request("" + radio, "direct " + textCount++, Service.NORMAL, rig.policy), Progress.NONE);
        }
    }

    private void radioSends(int radio, Text text, int tries) {
        if (tries > 0 && !record.wasAcknowledgedToRadio(text.body())) {
            record.radioSends(radio, text.body());
            air.transmit(radio, text);
            air.after(Duration.ofSeconds(6), () -> radioSends(radio, text, tries - 1));
        }
    }

    private void passToListener(Arrival arrival) {
        if (arrival instanceof Arrival.Datagram datagram && datagram.pduIfWellFormed() instanceof Text text) {
            Runnable mustCount = questions.heard(datagram.source() & Target.MAX_ID, text.body());
            listener.pass(datagram, answer -> {
                mustCount.run();
                record.acknowledged(datagram.source(), text.body(), random.nextInt(3) > 0);
            });
        }
    }

    private void start() {
        record.started();
        stopping = false;
        rig.start(config);
        if (random.nextInt(4) == 0) {
            rig.start(config);
        }
        listener.start(rig.process);
        directSender = air.new User();
    }

    private void killSoon() {
        air.after(millis(pick(60, 700)), this::kill);
    }

    private void kill() {
        if (air.scheduler != null) {
            record.killed();
            OutboxRig.unchecked(() -> {
                listener.close();
                return true;
            });
            rig.kill();
            air.after(millis(10_000), this::start);
        }
    }

    /** As at SIGTERM, the tries that are under way get three seconds to end. */
    private void stop() {
        if (air.scheduler != null && !stopping) {
            record.note("stopping");
            stopping = true;
            rig.stop();
            listener.tasks.stop();
            listener.listener.stop();
            rig.process.schedule(Duration.ofSeconds(3), this::kill);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        rig.close();
    }
}
