package tms;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import tms.link.LinkConfig;
import tms.station.FakeAir;
import tms.store.Store;
import tms.store.StoreUnavailableException;
import tms.system.EventLoop;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.SteadyClock;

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
    }

    /** Stops work on the database halfway, as a kill would. Every such work reads the clock before it writes. */
    private static final class Killed extends RuntimeException {}

    private final FakeAir air;
    private final Disk disk;
    private boolean dead;

    /** While a worker's task runs, the time until the loop hears of its result. */
    private Duration replyDelay = Duration.ZERO;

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
        schedule(replyDelay, task);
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

    /** A store whose writes fail on a full disk, and on a locked one if they cannot wait. */
    public Store newStore(StateFolder folder, LinkConfig config) {
        return new Store(folder, config, this, Store.LOCK_WAIT) {
            @Override
            public <T> T write(Durability durability, Duration patience, Work<T> work) throws IOException {
                if (disk.full) {
                    throw new IOException("the disk is full");
                }
                if (air.clock.instant().isBefore(disk.lockedUntil) && patience.compareTo(Store.LOCK_WAIT) < 0) {
                    throw new StoreUnavailableException("the store is locked", true, null);
                }
                return super.write(durability, patience, work);
            }
        };
    }

    /** A worker that waits for the store's lock. Its task takes effect halfway through the disk's delay. */
    public Executor newWorker() {
        return newWorker(() -> disk.delay.get(), () -> disk.lockedUntil);
    }

    /** The listener's thread, which waits for its output and its disk, and for no lock. */
    public Executor newPrinter(Disk output) {
        return newWorker(() -> output.delay.get().plus(disk.delay.get()), () -> output.lockedUntil);
    }

    private Executor newWorker(Supplier<Duration> delay, Supplier<Instant> blockedUntil) {
        return new Executor() {
            private Instant freeAt = Instant.EPOCH;

            @Override
            public void execute(Runnable task) {
                if (dead) {
                    task.run(); // closes its files, as the system would, and stores nothing
                    return;
                }
                Duration half = delay.get().dividedBy(2);
                Instant start = SteadyClock.later(SteadyClock.later(freeAt, blockedUntil.get()), air.clock.instant())
                        .plus(half);
                freeAt = start.plus(half);
                schedule(Duration.between(air.clock.instant(), start), () -> {
                    replyDelay = half;
                    task.run();
                    replyDelay = Duration.ZERO;
                });
            }
        };
    }
}
