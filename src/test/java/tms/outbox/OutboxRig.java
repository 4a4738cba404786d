package tms.outbox;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import tms.FakeProcess;
import tms.alarm.Alarm;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmTargets;
import tms.alarm.Intake;
import tms.alarm.NewQuestion;
import tms.alarm.Question;
import tms.alarm.QuestionStore;
import tms.alarm.Receipt;
import tms.dispatch.OutboxDispatcher;
import tms.history.HistoryEntry;
import tms.link.Arrival;
import tms.link.LinkConfig;
import tms.link.Sockets;
import tms.link.Via;
import tms.link.homebrew.HomebrewConfig;
import tms.listen.Inbox;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Format;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.request.OutgoingMessage;
import tms.request.RequestFactory;
import tms.sharing.DeliverySettings;
import tms.sharing.DispatchContext;
import tms.sharing.OutboxObserver;
import tms.sharing.OutboxSignal;
import tms.station.FakeAir;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.station.cache.SequenceRecord;
import tms.station.cache.SlotCache;
import tms.store.Database;
import tms.system.StateFolder;
import tms.system.Worker;

/** A real outbox in a folder, with the commands that fill it and deliver it, over a {@link FakeAir}. */
public final class OutboxRig implements AutoCloseable {
    public static final Duration DAY = Duration.ofDays(1);

    public final FakeAir air;
    public final StateFolder folder;
    public final Outbox outbox;
    public final FakeProcess.Disk disk = new FakeProcess.Disk();

    /** What the deliverers have reported. */
    public final List<String> reports = new ArrayList<>();

    public final List<OutboxDispatcher> dispatchers = new ArrayList<>();
    public FakeProcess process;
    public SendPolicy policy = FakeAir.POLICY;
    public DeliverySettings.Work work = DeliverySettings.Work.ALL;
    public Duration history;
    public final QuestionStore questions;
    public int idleReports;
    public int foldAfter;

    private final Random random;
    private final Runnable signalled = this::signalled;
    private boolean missesSignals;
    private int heardCount;
    private final Map<LinkConfig, Intake> intakes = new HashMap<>();

    public OutboxRig(Path path, int stations, long seed) {
        air = new FakeAir(stations);
        air.keepsPingsApart = true;
        air.scheduler = null;
        folder = new StateFolder(path);
        outbox = new Outbox(folder, air.machine);
        questions = new QuestionStore(folder, air.machine);
        random = new Random(seed);
        OutboxSignal.subscribe(folder, signalled);
    }

    /** Starts a command that delivers, and with the first, the port's owner. */
    public OutboxDispatcher start(LinkConfig config) {
        if (air.scheduler == null) {
            process = new FakeProcess(air, disk);
            air.startScheduler(folder, random);
        }
        var context = new DispatchContext(folder, air.scheduler, process, process.newWorker(), process);
        var dispatcher = new OutboxDispatcher(
                context, air.links(config), new DeliverySettings(work, policy, history), new OutboxObserver() {
                    @Override
                    public void settled(long textId) {
                        reports.add(textId + " " + text(textId).status().key());
                    }

                    @Override
                    public void idle() {
                        idleReports++;
                    }

                    @Override
                    public void fault(String message, boolean passing) {
                        reports.add(message);
                    }

                    @Override
                    public void warn(String message) {
                        reports.add(message);
                    }
                });
        dispatchers.add(dispatcher);
        return dispatcher;
    }

    public OutboxDispatcher start() {
        return start(FakeAir.config());
    }

    public void kill() {
        if (air.scheduler != null) {
            process.kill();
            dispatchers.forEach(OutboxDispatcher::close);
            dispatchers.clear();
            air.scheduler = null;
        }
    }

    public void wake() {
        dispatchers.forEach(OutboxDispatcher::wake);
    }

    /** Makes a radio one that has acknowledged a text in the past. */
    public void hasAcknowledged(int radio) {
        SequenceRecord.EMPTY.withAcknowledged(3).write(new SlotCache(folder), 12 << 24 | radio);
    }

    private void signalled() {
        if (!missesSignals) {
            wake();
        }
    }

    /** Stores a text without waking anyone, as a writer that is killed just after its commit. */
    public long store(LinkConfig config, Request request, Duration life) {
        missesSignals = true;
        long id = queue(config, request, life);
        missesSignals = false;
        return id;
    }

    /** Stores texts, each given as its parts. */
    public List<Long> add(LinkConfig config, List<List<Request>> texts, QueueOptions options) throws IOException {
        List<OutgoingMessage> messages = new ArrayList<>();
        for (List<Request> parts : texts) {
            for (int i = 0; i < parts.size(); i++) {
                messages.add(new OutgoingMessage(parts.get(i).to(), parts.get(i), i));
            }
        }
        return intake(config).queue(messages, options).ids();
    }

    public Intake intake(LinkConfig config) {
        return intakes.computeIfAbsent(config, key -> new Intake(new Database(folder, air.machine), key, foldAfter));
    }

    public Question cancelQuestion(long id) {
        return unchecked(() -> intake(FakeAir.config()).cancelQuestion(id));
    }

    /** Closes the files, which are opened again when they are next used. */
    public void closeFiles() throws IOException {
        outbox.close();
        questions.close();
        for (Intake intake : intakes.values()) {
            intake.close();
        }
    }

    public static QueueOptions options(Duration life) {
        return new QueueOptions(life, null, false, null);
    }

    /** Stores a question. */
    public Question ask(LinkConfig config, String targets, String text, NewQuestion.Rules rules, QueueOptions options) {

        return raise(config, targets, new Alarm(text, options.key(), false, false, null), rules, options)
                .question();
    }

    /** Hands an alarm to the intake. With no rules it is a plain one. */
    public Receipt raise(
            LinkConfig config, String targets, Alarm alarm, NewQuestion.Rules rules, QueueOptions options) {
        var composer = new Composer(new Composer.Limits(138, true, 1500, false), reports::add)
                .with(Composer.Changes.of(0, options.stamped()));
        var settings = new AlarmOrder.Settings(
                Draft.of("", "", Format.MOTOROLA),
                composer,
                new RequestFactory(config, Via.ANY, policy),
                options,
                rules);
        var order = new AlarmOrder(alarm, AlarmTargets.of(Targets.parse(targets, Contacts.NONE), targets), settings);
        return unchecked(() -> intake(config).accept(order));
    }

    public Question question(long id) {
        return unchecked(() -> questions.find(id)).orElseThrow();
    }

    /** Takes a radio's text as a listener does, and returns whether it answers or declines a question. */
    public boolean hear(int radio, String words) {
        var text = new Text(heardCount++ % 32, true, "", "", words);
        var datagram = new Arrival.Datagram(12 << 24 | radio, null, new Via(0, 4007, 4007), text.encode());
        var entry = HistoryEntry.Incoming.of(air.machine.read().calendar(), Target.radio(radio), text, datagram);
        return unchecked(() -> {
            try (var inbox = new Inbox(folder, air.machine, FakeAir.config(), history, () -> Contacts.NONE)) {
                return inbox.take(entry, inbox.identify(datagram.source(), -heardCount, text), true);
            }
        });
    }

    public long queue(LinkConfig config, Request request, Duration life) {
        return unchecked(
                () -> add(config, List.of(List.of(request)), options(life)).get(0));
    }

    public long queue(String target, String text, Service service, Duration life) {
        return queue(FakeAir.config(), FakeAir.request(target, text, service, policy), life);
    }

    public long queue(String target, String text) {
        return queue(target, text, Service.NORMAL, DAY);
    }

    /** The first step of a cancel. It is complete once {@link #inFlight} shows no permit. */
    public void cancel(long id) {
        unchecked(() -> {
            outbox.markCancelled(List.of(id));
            return id;
        });
        wake();
    }

    public Outbox.InFlight inFlight(long id) {
        return unchecked(() -> outbox.inFlight(List.of(id)));
    }

    public QueuedText text(long id) {
        return unchecked(() -> outbox.find(id));
    }

    public List<String> statuses() {
        List<String> statuses = new ArrayList<>();
        return unchecked(() -> {
            outbox.list(true, text -> statuses.add(text.status().key()));
            return statuses;
        });
    }

    public static <T> T unchecked(Worker.Task<T> task) {
        try {
            return task.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A configuration like a hotspot's, through which a retry may show twice. No socket is opened for it. */
    public static LinkConfig hotspot() {
        return new HomebrewConfig(
                Network.DEFAULT,
                new HomebrewConfig.Hotspot(Sockets.LOOPBACK, 1),
                new HomebrewConfig.Identity(77, 2, 1),
                null);
    }

    @Override
    public void close() throws IOException {
        OutboxSignal.unsubscribe(signalled);
        kill();
        closeFiles();
    }
}
