package tms.delivery;

import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Request;
import tms.system.Threads;

/** Sends the messages of a stream as they come. When too many are waiting, it stops reading. */
public final class LineFeed implements Delivery.Source {
    private static final int MOST_WAITING = 5000;

    private final LineReader reader;
    private final OutcomeCounter outcomes;
    private final Consumer<String> complaints;
    private final Semaphore room = new Semaphore(MOST_WAITING);
    private boolean exhausted;
    private boolean refused;

    public LineFeed(LineReader reader, OutcomeCounter outcomes, Consumer<String> complaints) {
        this.reader = reader;
        this.outcomes = outcomes;
        this.complaints = complaints;
    }

    @Override
    public void start(Session session) {
        Threads.start("tms-lines", () -> read(session, session::submit));
    }

    /** Counts each message as not sent. Returns whether every line could have been. */
    public boolean rehearse() {
        read(Runnable::run, (request, listener) -> listener.finished(Outcome.NOT_SENT));
        return !refused;
    }

    private void read(Executor home, BiConsumer<Request, Session.RequestListener> station) {
        try {
            reader.read(
                    messages -> {
                        for (OutgoingMessage message : messages) {
                            room.acquireUninterruptibly();
                            home.execute(() -> station.accept(message.request(), outcome -> {
                                room.release();
                                outcomes.add(message, outcome);
                            }));
                        }
                    },
                    complaint -> refuse(home, complaint));
        } finally {
            home.execute(() -> exhausted = true);
        }
    }

    private void refuse(Executor home, String complaint) {
        room.acquireUninterruptibly();
        home.execute(() -> {
            room.release();
            refused = true;
            outcomes.count(Outcome.Status.NOT_SENT);
            complaints.accept(complaint);
        });
    }

    @Override
    public boolean isExhausted() {
        return exhausted;
    }
}
