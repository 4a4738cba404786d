package tms.listen.hook;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import tms.station.Backoff;
import tms.strings.Wording;
import tms.system.EventLoop;
import tms.system.Log;

/**
 * Runs hooks in order for one radio, a few radios at a time. Each radio with work is in one of these states:
 *
 * <pre>
 * ready    -> running   a place is free, and it has waited longest
 * running  -> ready     its hook has ended, and it has more texts
 * running  -> deferred  its hook is to be run again; its later texts stay behind that one
 * deferred -> ready     the pause is over
 * </pre>
 */
public final class HookQueue {
    public static final int BACKLOG = 256;

    private static final Log LOG = Log.of(HookQueue.class);
    private static final int AT_ONCE = 4;
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(2);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

    /** The hook of one text. */
    public interface Entry {
        Hook.Input input();

        /** Returns whether it is to be run again. */
        boolean ended(Hook.Result result);
    }

    private static final class RadioQueue {
        final int radio;
        final Deque<Entry> entries = new ArrayDeque<>();
        int deferrals;

        RadioQueue(int radio) {
            this.radio = radio;
        }
    }

    private final Hook hook;
    private final EventLoop loop;
    private final Map<Integer, RadioQueue> radios = new HashMap<>();
    private final Deque<RadioQueue> ready = new ArrayDeque<>();
    private int running;
    private int size;
    private boolean stopped;

    public HookQueue(Hook hook, EventLoop loop) {
        this.hook = hook;
        this.loop = loop;
    }

    /** The texts whose hook is waiting, running or deferred. */
    public int size() {
        return size;
    }

    /** Whether all that is left waits for a deferred hook. */
    public boolean isIdle() {
        return running == 0;
    }

    public void add(int radio, Entry entry) {
        RadioQueue queue = radios.get(radio);
        if (queue == null) {
            queue = new RadioQueue(radio);
            radios.put(radio, queue);
            ready.addLast(queue);
        }
        queue.entries.addLast(entry);
        size++;
        startReady();
    }

    public void stop() {
        stopped = true;
        hook.stop();
    }

    private void startReady() {
        while (!stopped && running < AT_ONCE && !ready.isEmpty()) {
            RadioQueue queue = ready.removeFirst();
            running++;
            LOG.debug("starting the hook for a text from ", queue.radio);
            hook.start(queue.entries.getFirst().input(), result -> loop.execute(() -> ended(queue, result)));
        }
    }

    private void ended(RadioQueue queue, Hook.Result result) {
        if (stopped) {
            return;
        }
        running--;
        LOG.debug("the hook for a text from ", queue.radio, " has ended: ", Wording.key(result.status()));
        if (queue.entries.getFirst().ended(result)) {
            defer(queue);
        } else {
            queue.entries.removeFirst();
            queue.deferrals = 0;
            size--;
            if (queue.entries.isEmpty()) {
                radios.remove(queue.radio);
            } else {
                ready.addLast(queue);
            }
        }
        startReady();
    }

    private void defer(RadioQueue queue) {
        Duration pause = Backoff.doubling(FIRST_PAUSE, queue.deferrals++, LONGEST_PAUSE);
        LOG.debug("it runs again in ", pause);
        loop.schedule(pause, () -> {
            ready.addLast(queue);
            startReady();
        });
    }
}
