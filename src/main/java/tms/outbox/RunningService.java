package tms.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.LinkState;
import tms.system.FolderLock;
import tms.system.StateFolder;

/**
 * What a running listener says of itself, so that other commands can tell without asking it. It is a small file in the
 * state folder, which counts for as long as the lock beside it is held.
 *
 * @param lateAfter how long a text may wait before that is a problem
 * @param foldAfter how many texts may wait for one target before more are folded; 0 for any number
 * @param contactsFault why its contacts file is not in use, or empty
 */
public record RunningService(
        long pid,
        String link,
        int cai,
        Duration lateAfter,
        int foldAfter,
        List<LinkState> links,
        String contactsFault) {
    public static final Duration LATE_AFTER = Duration.ofMinutes(10);

    private static final String PREFIX = "service_";
    private static final String LOCK = ".lock";
    private static final String STATE = ".state";
    private static final int LONGEST_FILE = 64 << 10;

    public boolean hasLinkUp() {
        return links.stream().anyMatch(LinkState::isUp);
    }

    public boolean serves(LinkConfig config) {
        return link.equals(config.kind()) && cai == config.network().cai();
    }

    public static List<RunningService> in(StateFolder folder) {
        List<RunningService> running = new ArrayList<>();
        for (String lock : folder.list(PREFIX, LOCK)) {
            RunningService service = read(folder, lock);
            if (service != null) {
                running.add(service);
            }
        }
        return running;
    }

    private static @Nullable RunningService read(StateFolder folder, String lock) {
        String name = lock.replace(LOCK, STATE);
        try {
            if (!folder.has(name) || !FolderLock.isTaken(folder, lock)) {
                return null;
            }
            var bytes = ByteBuffer.allocate(LONGEST_FILE);
            try (FileChannel in = folder.open(name)) {
                in.read(bytes);
            }
            String[] lines = new String(bytes.array(), 0, bytes.position(), UTF_8).split("\n", -1);
            List<LinkState> links = new ArrayList<>();
            for (int i = 6; i + 1 < lines.length && !lines[i].isEmpty(); i += 2) {
                links.add(new LinkState(lines[i], lines[i + 1]));
            }
            return new RunningService(
                    Long.parseLong(lines[0]),
                    lines[1],
                    Integer.parseInt(lines[2]),
                    Duration.ofMillis(Long.parseLong(lines[3])),
                    Integer.parseInt(lines[4]),
                    links,
                    lines[5]);
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException e) {
            return null; // it is just starting or ending
        }
    }

    /** Keeps one listener's file. */
    public static final class Publication implements Closeable {
        private final StateFolder folder;
        private final String name = PREFIX + (new Random().nextLong() >>> 1);
        private final FolderLock lock;
        private @Nullable RunningService published;

        public Publication(StateFolder folder) {
            this.folder = folder;
            lock = new FolderLock(folder, name + LOCK);
        }

        /** Writes it if it has changed, or if the folder has been emptied. */
        public synchronized void publish(RunningService service) throws IOException {
            if (lock.isHeld() && service.equals(published)) {
                return;
            }
            if (!lock.isHeld()) {
                deleteThoseOfEndedListeners();
            }
            var lines = new StringJoiner("\n", "", "\n\n");
            lines.add("" + service.pid).add(service.link).add("" + service.cai);
            lines.add("" + service.lateAfter.toMillis())
                    .add("" + service.foldAfter)
                    .add(oneLine(service.contactsFault));
            service.links.forEach(state -> lines.add(state.name()).add(oneLine(state.outage())));
            lock.take();
            try (FileChannel out = folder.open(name + STATE)) {
                out.truncate(out.write(ByteBuffer.wrap(lines.toString().getBytes(UTF_8))));
            }
            published = service;
        }

        private static String oneLine(String text) {
            return text.replace('\n', ' ');
        }

        private void deleteThoseOfEndedListeners() throws IOException {
            for (String other : folder.list(PREFIX, LOCK)) {
                if (!FolderLock.isTaken(folder, other)) {
                    delete(other.replace(LOCK, ""));
                }
            }
        }

        private void delete(String stem) {
            folder.resolve(stem + STATE).toFile().delete();
            folder.resolve(stem + LOCK).toFile().delete();
        }

        @Override
        public synchronized void close() throws IOException {
            lock.close();
            delete(name);
        }
    }
}
