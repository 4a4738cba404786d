package tms;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tms.station.FakeAir;
import tms.system.EventLoop;
import tms.system.MachineClock;
import tms.system.SteadyClock;
import tms.system.Worker;

/**
 * The threads of one tms process, as events of a {@link FakeAir}. Once it is killed, none of them does anything more.
 */
public final class FakeProcess implements EventLoop, MachineClock {
    /** The state of the disk, which all processes share. */
    public static final class Disk {
        /** How long each use of the database takes. */
        public Supplier<Duration> delay = () -> Duration.ZERO;

        public boolean full;

        /** Until then another process holds the write lock. */
        public Instant lockedUntil = Instant.EPOCH;

        public int uses;
    }

    /** Stops work on the database halfway, as a kill would. Every such work reads the clock before it writes. */
    private static final class Killed extends RuntimeException {}

    private final FakeAir air;
    private final Disk disk;
    private boolean dead;

    public FakeProcess(FakeAir air, Disk disk) {
        this.air = air;
        this.disk = disk;
    }

    public void kill() {
        dead = true;
    }

    public boolean isDead() {
        return dead;
    }

    @Override
    public void execute(Runnable task) {
        schedule(Duration.ZERO, task);
    }

    @Override
    public void schedule(Duration delay, Runnable task) {
        air.after(delay, () -> {
            if (!dead) {
                task.run();
            }
        });
    }

    @Override
    public Reading read() {
        if (dead) {
            throw new Killed();
        }
        return air.machine.read();
    }

    /**
     * A worker whose task takes effect halfway through the disk's delay, so that other things happen before and after
     * it.
     */
    public Worker newWorker() {
        return newWorker(disk);
    }

    /** A worker that only reads, which neither a locked nor a full store holds up. */
    public Worker newReader() {
        return newWorker(new Disk());
    }

    private Worker newWorker(Disk disk) {
        return new Worker() {
            private Instant freeAt = Instant.EPOCH;

            @Override
            public <T> void submit(Task<T> task, Consumer<T> succeeded, Consumer<IOException> failed) {
                if (dead) {
                    releaseFiles(task);
                    return;
                }
                Duration half = disk.delay.get().dividedBy(2);
                Instant start = SteadyClock.later(SteadyClock.later(freeAt, disk.lockedUntil), air.clock.instant())
                        .plus(half);
                freeAt = start.plus(half);
                schedule(
                        Duration.between(air.clock.instant(), start),
                        () -> schedule(half, run(disk, task, succeeded, failed)));
            }
        };
    }

    private <T> Runnable run(Disk disk, Worker.Task<T> task, Consumer<T> succeeded, Consumer<IOException> failed) {
        disk.uses++;
        if (disk.full) {
            return () -> failed.accept(new IOException("the disk is full"));
        }
        try {
            T result = task.run();
            return () -> succeeded.accept(result);
        } catch (IOException e) {
            return () -> failed.accept(e);
        }
    }

    /** The system closes a dead process's files. Here its last task does that, and stores nothing. */
    private static void releaseFiles(Worker.Task<?> task) {
        try {
            task.run();
        } catch (Killed | IOException e) {
            // as intended
        }
    }
}
