package tms.listen;

import java.io.Closeable;
import java.time.Duration;
import java.util.function.Supplier;
import tms.outbox.RunningService;
import tms.system.EventLoop;
import tms.system.Log;
import tms.system.StateFolder;
import tms.system.Worker;
import tms.system.WorkerThread;

/** Keeps a listener's {@link RunningService} file current, on a thread that never waits for the database. */
final class ServiceBeacon implements Closeable {
    private static final Log LOG = Log.of(ServiceBeacon.class);
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final Supplier<RunningService> service;
    private final RunningService.Publication publication;
    private final EventLoop loop;
    private final WorkerThread worker;

    ServiceBeacon(StateFolder folder, Supplier<RunningService> service, EventLoop loop) {
        this.service = service;
        this.loop = loop;
        publication = new RunningService.Publication(folder);
        worker = new WorkerThread("tms-status", loop);
    }

    /** Publishes now, and from then on every second. Listening goes on without the file. */
    void start() {
        Worker.Task<Boolean> publish = () -> {
            publication.publish(service.get());
            return true;
        };
        worker.submit(publish, done -> loop.schedule(INTERVAL, this::start), fault -> {
            LOG.debug("cannot write the service's state: ", fault.getMessage());
            loop.schedule(INTERVAL.multipliedBy(10), this::start);
        });
    }

    @Override
    public void close() {
        worker.closeLater(publication);
        worker.finish(INTERVAL);
    }
}
