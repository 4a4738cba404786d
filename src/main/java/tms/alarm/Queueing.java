package tms.alarm;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import tms.link.LinkConfig;
import tms.option.Context;
import tms.option.StationOptions;
import tms.outbox.Backlog;
import tms.outbox.OutboxAdvice;
import tms.outbox.QueueOptions;
import tms.outbox.Scope;
import tms.protocol.Target;
import tms.request.LineReader;
import tms.request.OutgoingMessage;
import tms.station.Request;
import tms.store.Store;
import tms.strings.Notices;
import tms.system.StateFolder;

/** One command's use of the {@link Intake}. It also warns if nothing is running to deliver what it stores. */
public final class Queueing implements Closeable {
    /** Is told of a request once it is on the disk. */
    @FunctionalInterface
    public interface Reporter {
        void stored(Receipt receipt);
    }

    private final Store store;
    private final StateFolder serviceFolder;
    private final Notices notices;
    private final Reporter reporter;
    private final Intake intake;
    private boolean advised;

    public Queueing(StationOptions station, LinkConfig config, Context context, Reporter reporter) throws IOException {
        this.reporter = reporter;
        notices = context;
        serviceFolder = context.serviceFolder();
        store = new Store(station.link.state.folder(context), config);
        intake = new Intake(store);
    }

    /** Stores all of some messages or none. */
    public void add(List<OutgoingMessage> messages, QueueOptions options, Duration coolDown) throws IOException {
        if (messages.isEmpty()) {
            return;
        }
        reporter.stored(intake.queue(messages, options, coolDown));
        if (!advised) {
            advised = true;
            new OutboxAdvice(store.folder(), serviceFolder).warn(kindsOf(messages), notices);
        }
    }

    /** One entry for the talkgroup texts, and one for the private texts of each answer port. */
    private Collection<Backlog> kindsOf(List<OutgoingMessage> messages) {
        Map<Integer, Backlog> kinds = new TreeMap<>();
        for (OutgoingMessage message : messages) {
            Request request = message.request();
            int answerPort = Backlog.answerPort(request);
            int kind = request.to().kind() == Target.Kind.GROUP ? -1 : answerPort;
            if (!kinds.containsKey(kind)) {
                kinds.put(kind, new Backlog(Scope.of(store.config(), request.to()), answerPort, 1));
            }
        }
        return kinds.values();
    }

    /** Stores each line of a stream as it comes. Returns whether every line was stored. */
    public boolean add(LineReader stream, QueueOptions options, Duration coolDown, Consumer<String> complaints)
            throws IOException {
        var complete = new AtomicBoolean(true);
        stream.read(messages -> add(messages, options, coolDown), complaint -> {
            complete.set(false);
            complaints.accept(complaint);
        });
        return complete.get();
    }

    /** Stores a question for a listener to ask. */
    public void add(AlarmOrder order) throws IOException {
        Receipt receipt = intake.accept(order);
        reporter.stored(receipt);
        Collection<Backlog> kinds = kindsOf(order.preview());
        Question question = receipt.question();
        if (question != null) {
            kinds = kinds.stream()
                    .map(kind -> new Backlog(kind.scope().withQuestion(question.id()), kind.answerPort(), 1))
                    .toList();
        }
        new OutboxAdvice(store.folder(), serviceFolder).warn(kinds, notices);
    }

    @Override
    public void close() {
        store.close();
    }
}
