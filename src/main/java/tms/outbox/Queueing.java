package tms.outbox;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import tms.delivery.LineReader;
import tms.delivery.OutgoingMessage;
import tms.link.LinkConfig;
import tms.strings.Notices;
import tms.system.StateFolder;

/** One run of {@code send --queue}. */
public final class Queueing implements Closeable {
    private final Outbox outbox;
    private final Scope scope;
    private final Duration life;
    private final Notices notices;
    private final BiConsumer<OutgoingMessage, Long> queued;
    private boolean advised;

    /** The last is told each message with its ID, once it is on the disk. */
    public Queueing(
            StateFolder folder,
            LinkConfig linkConfig,
            Duration life,
            Notices notices,
            BiConsumer<OutgoingMessage, Long> queued) {
        outbox = new Outbox(folder, InstantSource.system());
        scope = Scope.of(linkConfig);
        this.life = life;
        this.notices = notices;
        this.queued = queued;
    }

    /** Stores all of some messages or none. */
    public void add(List<OutgoingMessage> messages) throws IOException {
        List<Long> ids = messages.isEmpty() ? List.of() : outbox.add(scope, messages, life);
        for (int i = 0; i < ids.size(); i++) {
            queued.accept(messages.get(i), ids.get(i));
        }
        if (!advised && !ids.isEmpty() && !outbox.isServed(scope)) {
            advised = true;
            notices.warn("nothing is running to deliver the outbox; start 'tms listen' or 'tms outbox run'");
        }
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

    @Override
    public void close() throws IOException {
        outbox.close();
    }
}
