package tms.send;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import tms.request.LineReader;
import tms.request.OutcomeCounter;
import tms.request.OutgoingMessage;
import tms.request.SendRun;
import tms.sharing.RequestSink;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.strings.Notices;
import tms.system.Threads;

/** Sends the messages of a stream as they come. When too many are waiting, it stops reading. */
public final class LineFeed implements SendRun.Source {
    private static final int MAX_WAITING = 5000;

    private final LineReader reader;
    private final OutcomeCounter outcomes;
    private final Consumer<String> complaints;
    private final Semaphore room = new Semaphore(MAX_WAITING);
    private boolean exhausted;
    private boolean refused;

    public LineFeed(LineReader reader, OutcomeCounter outcomes, Consumer<String> complaints) {
        this.reader = reader;
        this.outcomes = outcomes;
        this.complaints = complaints;
    }

    @Override
    public void start(Session session) {
        Threads.start("tms-lines", () -> read(session.loop(), session));
    }

    @Override
    public boolean dryRun(Notices notices) {
        read(Runnable::run, (request, finished) -> finished.accept(Outcome.NOT_SENT));
        return !refused;
    }

    private void submit(List<OutgoingMessage> messages, Executor loop, RequestSink scheduler) {
        for (OutgoingMessage message : messages) {
            room.acquireUninterruptibly();
            loop.execute(() -> scheduler.submit(message.request(), outcome -> {
                room.release();
                outcomes.add(message, outcome);
            }));
        }
    }

    private void read(Executor loop, RequestSink scheduler) {
        try {
            reader.read(messages -> submit(messages, loop, scheduler), complaint -> refuse(loop, complaint));
        } finally {
            loop.execute(() -> exhausted = true);
        }
    }

    private void refuse(Executor loop, String complaint) {
        room.acquireUninterruptibly();
        loop.execute(() -> {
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
