package tms.outbox;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import tms.FakeProcess;
import tms.RecordedNotices;
import tms.alarm.Alarm;
import tms.alarm.AlarmFollowup;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmSettings;
import tms.alarm.AlarmTargets;
import tms.alarm.Intake;
import tms.alarm.NewQuestion;
import tms.alarm.Question;
import tms.alarm.Questions;
import tms.alarm.Receipt;
import tms.link.Arrival;
import tms.link.LinkConfig;
import tms.link.Sockets;
import tms.link.Via;
import tms.link.homebrew.HomebrewConfig;
import tms.listen.Inbox;
import tms.listen.Received;
import tms.listen.hook.TaskTable;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Format;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.request.OutgoingMessage;
import tms.request.RequestFactory;
import tms.sharing.DeliverySettings;
import tms.sharing.Dispatcher;
import tms.sharing.OutboxObserver;
import tms.sharing.OutboxSignal;
import tms.sharing.Presence;
import tms.sharing.PresenceFile;
import tms.sharing.Reach;
import tms.station.FakeAir;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.station.cache.SequenceRecord;
import tms.station.cache.SlotCache;
import tms.store.Store;
import tms.system.EventLoop;
import tms.system.StateFolder;

/** A real outbox in a folder, with the commands that fill it and deliver it, over a {@link FakeAir}. */
public final class OutboxRig implements AutoCloseable {
    public static final long FIRST_QUESTION = 100_000;
    public static final Duration DAY = Duration.ofDays(1);

    public static final AtomicLong IDS = new AtomicLong();
    public final FakeAir air;
    public final StateFolder folder;
    public final Outbox outbox;
    public final FakeProcess.Disk disk = new FakeProcess.Disk();

    /** What the deliverers have reported. */
    public final List<String> reports = new ArrayList<>();

    public final Store store;
    public OutboxDispatcher dispatcher;
    private final Map<Long, PresenceFile> sponsors = new LinkedHashMap<>();
    private Store dispatcherStore;
    public FakeProcess process;
    public SendPolicy policy = FakeAir.POLICY;
    public DeliverySettings.Work work = DeliverySettings.Work.ALL;
    public Duration history;
    public final Questions questions;
    public int idleReports;
    public int foldAfter;
    public Duration coolDown = Duration.ZERO;
    public LinkConfig hearsBy = FakeAir.config();

    private final Random random;
    private final Runnable signalled = this::signalled;
    private boolean missesSignals;
    private int heardCount;
    private final Map<LinkConfig, Store> stores = new HashMap<>();
    private final Map<LinkConfig, Intake> intakes = new HashMap<>();

    public OutboxRig(Path path, int stations, long seed) {
        air = new FakeAir(stations);
        air.keepsPingsApart = true;
        air.scheduler = null;
        folder = new StateFolder(path);
        store = new Store(folder, null, air.machine, Store.LOCK_WAIT);
        outbox = new Outbox(store);
        questions = new Questions(store);
        random = new Random(seed);
        OutboxSignal.subscribe(folder, "", signalled);
    }

    /** Starts a command that delivers, and with the first, the port's owner. */
    public long start(LinkConfig config) {
        if (air.scheduler == null) {
            process = new FakeProcess(air, disk);
            air.startScheduler(folder, random);
            dispatcherStore = process.newStore(folder, config);
            dispatcher = new OutboxDispatcher(
                    new Dispatcher.Host(folder, air.scheduler, process, process.newWorker()),
                    dispatcherStore,
                    process,
                    AlarmFollowup::new);
        }
        long id = IDS.incrementAndGet();
        sponsors.put(
                id, publish(folder, id, Reach.of(work, config, air.links(config).stations())));
        dispatcher.add(new Dispatcher.Sponsor(
                id, air.links(config), new DeliverySettings(work, policy, history), new OutboxObserver() {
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
                }));
        return id;
    }

    /** The file by which a fake process counts as running. */
    public static PresenceFile publish(StateFolder folder, long id, Reach reach) {
        var file = new PresenceFile(folder, id);
        return unchecked(() -> {
            file.publish(new Presence(id, 1, reach, List.of(), Presence.Service.DEFAULT));
            return file;
        });
    }

    public void stop() {
        sponsors.keySet().forEach(dispatcher::stop);
    }

    /** Ends one command. */
    public void end(long id) {
        dispatcher.remove(id);
        unchecked(() -> {
            sponsors.remove(id).close();
            return id;
        });
    }

    public long start() {
        return start(FakeAir.config());
    }

    public void kill() {
        if (air.scheduler != null) {
            process.kill();
            List.copyOf(sponsors.keySet()).forEach(this::end);
            dispatcherStore.close();
            air.scheduler = null;
        }
    }

    public void wake() {
        if (!sponsors.isEmpty()) {
            dispatcher.wake();
        }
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
        return intake(config).queue(messages, options, coolDown).ids();
    }

    public Intake intake(LinkConfig config) {
        return intakes.computeIfAbsent(config, key -> new Intake(store(key), foldAfter));
    }

    public Store store(LinkConfig config) {
        return stores.computeIfAbsent(config, key -> new Store(folder, key, air.machine, Store.LOCK_WAIT));
    }

    public Question cancelQuestion(long id) {
        return unchecked(() -> intake(FakeAir.config()).cancelQuestion(id));
    }

    /** Closes the files, which are opened again when they are next used. */
    public void closeFiles() {
        store.close();
        stores.values().forEach(Store::close);
    }

    public static QueueOptions options(Duration life) {
        return new QueueOptions(life, null, false, null, 138, true, party -> null);
    }

    /** Stores a question. */
    public Question ask(LinkConfig config, String targets, String text, NewQuestion.Rules rules, QueueOptions options) {

        return raise(config, targets, new Alarm(text, options.key(), false, false, null), rules, options)
                .question();
    }

    /** Hands an alarm to the intake. With no rules it is a plain one. */
    public Receipt raise(
            LinkConfig config, String targets, Alarm alarm, NewQuestion.Rules rules, QueueOptions options) {
        var composer = new Composer(new Composer.Limits(138, true, 1500, false), reports::add);
        var settings = new AlarmSettings(
                        Draft.of("", "", Format.MOTOROLA),
                        composer,
                        new RequestFactory(config, Via.ANY, policy),
                        options.history())
                .life(options.life())
                .stamped(options.stamped())
                .coolDown(coolDown);
        if (rules != null) {
            settings.asking(rules, DAY);
        }
        var order = new AlarmOrder(alarm, AlarmTargets.of(Targets.parse(targets, Contacts.NONE), targets), settings);
        return unchecked(() -> intake(config).accept(order));
    }

    public Question question(long id) {
        return unchecked(() -> questions.find(id)).orElseThrow();
    }

    /** Takes a radio's text as a listener does, and returns whether it answers or declines a question. */
    public boolean hear(int radio, String words) {
        var text = new Text(heardCount++ % 32, true, "", "", words);
        return hear(Target.radio(radio), null, text, -heardCount, history);
    }

    public boolean hear(Target from, Target to, Pdu text, long arrivalId, Duration retention) {
        var datagram = new Arrival.Datagram(Network.DEFAULT.address(from), to, new Via(0, 4007, 4007), text.encode());
        Inbox inbox = inbox(retention);
        List<Inbox.Result> results = new ArrayList<>();
        inbox.take(
                new Inbox.Entry(new Received(from, datagram, text), arrivalId, inbox.now(), "0", true, List.of()),
                () -> {},
                results::add);
        return results.get(0).isAnswer();
    }

    /** That of a new command, which has only the store to go by. */
    public Inbox inbox(Duration retention) {
        EventLoop atOnce = new EventLoop() {
            @Override
            public void execute(Runnable task) {
                task.run();
            }

            @Override
            public void schedule(Duration delay, Runnable task) {
                air.after(delay, task);
            }
        };
        return new Inbox(
                new Inbox.Settings(
                        store(hearsBy), new TaskTable(folder, 0), retention, () -> Contacts.NONE, air.machine),
                atOnce,
                atOnce,
                new RecordedNotices());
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

    public static <T> T unchecked(EventLoop.Task<T> task) {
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
