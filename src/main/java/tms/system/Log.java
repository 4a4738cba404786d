package tms.system;

import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import tms.strings.SafeText;
import tms.strings.Wording;

/**
 * The log of {@code -v}, by class. It stands in front of slf4j for two reasons: without {@code -v} the library must not
 * be loaded, which takes time; and the thread that acknowledges must not wait for standard error.
 */
public final class Log {
    /** When standard error is blocked, lines past this many are dropped. */
    private static final int MAX_BACKLOG = 100_000;

    private static final Duration FLUSH_LIMIT = Duration.ofSeconds(2);

    private static volatile @Nullable BlockingQueue<Runnable> backlog;

    private final String name;

    private Log(String name) {
        this.name = name;
    }

    public static Log of(Class<?> source) {
        return new Log(source.getName());
    }

    public static Log named(String name) {
        return new Log(name);
    }

    public String name() {
        return name;
    }

    public static synchronized void enable() {
        if (backlog == null) {
            BlockingQueue<Runnable> lines = new LinkedBlockingQueue<>(MAX_BACKLOG);
            Threads.start("tms-log", () -> writeAll(lines));
            backlog = lines;
        }
    }

    public static boolean isEnabled() {
        return backlog != null;
    }

    /** Logs the parts, joined. They are not joined without {@code -v}, and none of them is a format string. */
    public void debug(@Nullable Object... parts) {
        BlockingQueue<Runnable> lines = backlog;
        if (lines != null) {
            String message = SafeText.line(join(parts));
            lines.offer(() -> org.slf4j.LoggerFactory.getLogger(name).debug(message));
        }
    }

    public void stackTrace(Throwable fault) {
        BlockingQueue<Runnable> lines = backlog;
        if (lines != null) {
            lines.offer(() -> org.slf4j.LoggerFactory.getLogger(name).debug("in full:", fault));
        }
    }

    /** Bytes are shown in hex, and durations in words. */
    public static String join(@Nullable Object... parts) {
        var message = new StringBuilder();
        for (Object part : parts) {
            if (part instanceof byte[] bytes) {
                message.append(HexFormat.of().formatHex(bytes));
            } else if (part instanceof Duration duration) {
                message.append(Wording.duration(duration));
            } else {
                message.append(part);
            }
        }
        return message.toString();
    }

    /** Waits briefly until all that has been logged is written. */
    public static void flush() {
        BlockingQueue<Runnable> lines = backlog;
        var written = new CountDownLatch(1);
        if (lines != null && lines.offer(written::countDown)) {
            Threads.await(written, FLUSH_LIMIT);
        }
    }

    private static void writeAll(BlockingQueue<Runnable> lines) {
        try {
            while (true) {
                lines.take().run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
