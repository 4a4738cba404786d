package tms.delivery;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import tms.cli.command.Command;
import tms.cli.option.Context;
import tms.cli.output.Report;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Request;
import tms.system.Threads;
import tms.text.BadInputException;
import tms.text.Lines;
import tms.text.TextFile;

/** Sends each line of a stream as it comes. When too much is waiting, it stops reading. */
public final class LineFeed implements Delivery.Source {
    private static final int MOST_WAITING = 5000;

    private final Context context;
    private final Function<String, List<Outgoing>> compose;
    private final Report report;
    private final Semaphore room = new Semaphore(MOST_WAITING);
    private boolean exhausted;
    private boolean refused;

    public LineFeed(Context context, Function<String, List<Outgoing>> compose, Report report) {
        this.context = context;
        this.compose = compose;
        this.report = report;
    }

    @Override
    public void start(Session session) {
        Threads.start("tms-lines", () -> read(session, session::submit));
    }

    /** Prints what would be sent, and returns the exit code. */
    public int rehearse() {
        read(Runnable::run, (request, done) -> done.accept(Outcome.NOT_SENT));
        return refused ? Command.FAILED : Command.OK;
    }

    private void read(Executor home, BiConsumer<Request, Consumer<Outcome>> station) {
        try {
            var lines = new Lines(context.in());
            while (lines.advance()) {
                for (Outgoing message : messages(lines, home)) {
                    room.acquireUninterruptibly();
                    home.execute(() -> station.accept(message.request(), outcome -> {
                        room.release();
                        report.add(message, outcome);
                    }));
                }
            }
        } catch (IOException e) {
            refuse(home, "cannot read standard input: " + e.getMessage());
        } finally {
            home.execute(() -> exhausted = true);
        }
    }

    private List<Outgoing> messages(Lines lines, Executor home) {
        try {
            String text = TextFile.line(lines, context.terminal()::warn);
            return text.isBlank() ? List.of() : compose.apply(text);
        } catch (BadInputException e) {
            refuse(home, "line " + lines.number() + " was not sent: " + e.getMessage());
            return List.of();
        }
    }

    private void refuse(Executor home, String complaint) {
        room.acquireUninterruptibly();
        home.execute(() -> {
            room.release();
            refused = true;
            report.count(Outcome.Status.NOT_SENT);
            context.terminal().error(complaint);
        });
    }

    @Override
    public boolean isExhausted() {
        return exhausted;
    }
}
