package tms.listen;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import tms.Bytes;
import tms.FakeProcess;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.health.Status;
import tms.link.Arrival;
import tms.link.LinkConfig;
import tms.listen.hook.Hook;
import tms.listen.hook.TaskTable;
import tms.message.Composer;
import tms.message.Contacts;
import tms.outbox.OutboxRig;
import tms.outbox.QueuedText;
import tms.position.Position;
import tms.protocol.Availability;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.request.Fleet;
import tms.sharing.DatagramReceiver;
import tms.sharing.DeliverySettings;
import tms.sharing.PresenceFile;
import tms.sharing.Reach;
import tms.station.FakeAir;
import tms.station.Outcome;
import tms.station.Request;
import tms.station.cache.PositionStore;
import tms.store.Store;
import tms.strings.Notices;
import tms.system.StateFolder;
import tms.terminal.Result;

/** A listener with a real task store and hook queue, whose hook and output are the test's, in a {@link FakeProcess}. */
final class ListenerRig implements Hook, ServiceLog, Notices, AutoCloseable {
    /** A run of the hook that has ended. */
    record Run(Instant start, String text, Map<String, String> variables, Status status) {
        String messageId() {
            return variables.get("TMS_MSG_ID");
        }
    }

    /** What was printed, and each confirmation: an answer in hex, or "confirmed". */
    final List<String> events = new ArrayList<>();

    final List<String> notices = new ArrayList<>();
    final List<Run> runs = new ArrayList<>();
    final List<Request> requests = new ArrayList<>();
    final FakeProcess.Disk output = new FakeProcess.Disk();

    Function<String, Result> behaviour = text -> new Result(Status.SUCCEEDED, "");
    Function<Request, Outcome.Status> fate = request -> Outcome.Status.DELIVERED;
    Duration hookTime = Duration.ofSeconds(1);
    String command = "hook";
    long count = Long.MAX_VALUE;
    Set<Target> from = Set.of();
    Set<ListenerRules.Feature> features = EnumSet.of(ListenerRules.Feature.ACKNOWLEDGE);
    Availability.Capability capability = Availability.Capability.LIMITED;
    boolean radiosAcknowledge = true;
    LinkConfig config = FakeAir.config();
    Duration history;
    String onQuestion;
    final List<String> started = new ArrayList<>();

    Listener listener;
    Tasks tasks;

    private final FakeAir air;
    private final StateFolder folder;
    private FakeProcess process;
    private Store store;
    private PresenceFile presence;
    private long arrivalCount;

    ListenerRig(FakeAir air, StateFolder folder) {
        this.air = air;
        this.folder = folder;
    }

    void start(FakeProcess in) {
        process = in;
        var rules = new ListenerRules(
                from, count, command == null ? null : this, onQuestion == null ? null : this, 3, features, capability);
        var context =
                new ListenerContext(rules, Network.DEFAULT, process, air.clock, this, this, process.newPrinter(output));
        long id = OutboxRig.IDS.incrementAndGet();
        presence = OutboxRig.publish(folder, id, Reach.of(DeliverySettings.Work.ALL, config, List.of()));
        store = process.newStore(folder, config);
        var table = new TaskTable(folder, id);
        var inbox = new Inbox(
                new Inbox.Settings(store, table, history, () -> Contacts.NONE, process),
                process,
                context.output(),
                this);
        var composer = new Composer(new Composer.Limits(138, true, 1500, false), this::warn);
        var responder = new Responder(
                context,
                this::submit,
                new Responder.Settings(
                        composer,
                        FakeAir.POLICY,
                        radiosAcknowledge,
                        () -> new Fleet(Contacts.NONE, Network.DEFAULT, folder)));
        tasks = new Tasks(context, responder, store, table, process.newWorker());
        listener = new Listener(context, inbox, tasks, responder, new PositionStore(folder, Network.DEFAULT));
        tasks.resume();
    }

    private void submit(Request request, Consumer<Outcome> finished) {
        requests.add(request);
        var outcome = new Outcome(fate.apply(request), 0, 1, Duration.ZERO, 0, null, false);
        process.schedule(Duration.ofSeconds(1), () -> finished.accept(outcome));
    }

    void arrive(Arrival.Datagram datagram) {
        pass(datagram, answer -> events.add(answer == null ? "confirmed" : Bytes.hex(answer.encode())));
        air.runFor(Duration.ZERO);
    }

    void pass(Arrival.Datagram datagram, DatagramReceiver.Confirmation confirmation) {
        listener.arrived(datagram, ++arrivalCount, confirmation);
    }

    @Override
    public void ended(Question question) {
        events.add("question " + question.status());
    }

    @Override
    public String commandLine() {
        return command == null ? onQuestion : command;
    }

    @Override
    public void start(Input input, Consumer<Result> ended) {
        Instant start = air.clock.instant();
        started.add(input.text());
        process.schedule(hookTime, () -> {
            Result result = behaviour.apply(input.text());
            runs.add(new Run(start, input.text(), input.variables(), result.status()));
            ended.accept(result);
        });
    }

    @Override
    public void stop() {
        events.add("hooks ended");
    }

    @Override
    public void received(Received received, Instant time) {
        if (output.full) {
            throw new UncheckedIOException(new IOException("the disk is full"));
        }
        events.add("printed");
    }

    @Override
    public void located(Target sender, Arrival.Datagram datagram, Position position, Instant time) {
        events.add("located");
    }

    @Override
    public String describeSent(String purpose, Request request, Outcome outcome) {
        return purpose + ": " + request.to() + " " + outcome.status();
    }

    @Override
    public String describeSettled(QueuedText text) {
        return "outbox: " + text.id() + " " + text.status();
    }

    @Override
    public void note(String message) {
        notices.add(message);
    }

    @Override
    public void warn(String message) {
        notices.add(message);
    }

    /** Kills it. */
    @Override
    public void close() throws IOException {
        if (process != null) {
            process.kill();
        }
        if (store != null) {
            store.close();
            presence.close();
        }
    }

    @Override
    public boolean isOnScreen() {
        return false;
    }

    @Override
    public String describeStep(Question question, QuestionStep step) {
        return step.kind().name();
    }
}
