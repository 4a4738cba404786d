package tms.feature.alarm;

import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import tms.feature.outbox.Backlog;
import tms.feature.outbox.OutboxAdvice;
import tms.feature.outbox.QueueOptions;
import tms.feature.outbox.Scope;
import tms.feature.question.NewQuestion;
import tms.feature.question.Question;
import tms.feature.send.LineReader;
import tms.feature.send.OutgoingMessage;
import tms.link.LinkConfig;
import tms.protocol.Target;
import tms.station.Request;
import tms.strings.Notices;
import tms.system.MachineClock;
import tms.system.StateFolder;

/** One run of {@code send --queue}. */
public final class Queueing implements Closeable {
    /** Is told of messages once they are on the disk. */
    @FunctionalInterface
    public interface Receipt {
        void queued(List<OutgoingMessage> messages, List<Long> ids);
    }

    /**
     * Where texts are queued, and how.
     *
     * @param serviceFolder the folder of the machine's service, which may be another
     */
    public record Settings(StateFolder folder, StateFolder serviceFolder, LinkConfig config, QueueOptions options) {}

    private final Settings settings;
    private final Notices notices;
    private final Receipt receipt;
    private final Intake intake;
    private boolean advised;

    public Queueing(Settings settings, Notices notices, Receipt receipt) {
        this.settings = settings;
        this.notices = notices;
        this.receipt = receipt;
        intake = new Intake(settings.folder, settings.config, MachineClock.system());
    }

    /** Stores all of some messages or none. */
    public void add(List<OutgoingMessage> messages) throws IOException {
        if (messages.isEmpty()) {
            return;
        }
        receipt.queued(messages, intake.queue(messages, settings.options).ids());
        if (!advised) {
            advised = true;
            new OutboxAdvice(settings.folder, settings.serviceFolder).warn(kindsOf(messages), notices);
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
                kinds.put(kind, new Backlog(Scope.of(settings.config, request.to()), answerPort, 1));
            }
        }
        return kinds.values();
    }

    /** Stores each line of a stream as it comes. Returns whether every line was stored. */
    public boolean add(LineReader stream, Consumer<String> complaints) throws IOException {
        var complete = new AtomicBoolean(true);
        stream.read(this::add, complaint -> {
            complete.set(false);
            complaints.accept(complaint);
        });
        return complete.get();
    }

    /** Stores a question for a listener to see through. */
    public static Question ask(Settings settings, NewQuestion question, Notices notices) throws IOException {
        Question stored;
        try (var intake = new Intake(settings.folder, settings.config, MachineClock.system())) {
            stored = intake.ask(question, settings.options);
        }
        Request first = question.firstRound().get(0);
        Scope scope = Scope.of(settings.config, first.to()).withQuestion(stored.id());
        new OutboxAdvice(settings.folder, settings.serviceFolder)
                .warn(List.of(new Backlog(scope, Backlog.answerPort(first), 1)), notices);
        return stored;
    }

    @Override
    public void close() throws IOException {
        intake.close();
    }
}
