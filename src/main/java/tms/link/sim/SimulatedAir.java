package tms.link.sim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.system.Log;
import tms.system.StateFolder;

/** What the simulated radios have shown and said, as a file that the commands of a rehearsal add to and follow. */
public final class SimulatedAir {
    private static final Log LOG = Log.of(SimulatedAir.class);
    private static final String FILE = "air.log";

    /** Past this size the file starts afresh. */
    private static final int LARGEST = 4 << 20;

    /** What a radio does with a text. */
    public enum Kind {
        SHOWS,
        SAYS
    }

    /** One text. */
    public record Entry(Instant time, Kind kind, Target radio, String text) {}

    private final StateFolder folder;
    private long position;

    /** It reads from the start of the file. */
    public SimulatedAir(StateFolder folder) {
        this.folder = folder;
    }

    /** From now on it reads only what is added. */
    public SimulatedAir skipPast() {
        position = folder.resolve(FILE).toFile().length();
        return this;
    }

    public void add(Kind kind, Target radio, String text) throws IOException {
        String line =
                System.currentTimeMillis() + " " + kind + " " + radio + " " + URLEncoder.encode(text, UTF_8) + "\n";
        Path file = folder.ensureFile(FILE);
        Files.writeString(
                file,
                line,
                Files.size(file) > LARGEST ? StandardOpenOption.TRUNCATE_EXISTING : StandardOpenOption.APPEND);
    }

    /** A screen that cannot be noted is no reason to stop a trial. */
    public void tryToAdd(Kind kind, Target radio, String text) {
        try {
            add(kind, radio, text);
        } catch (IOException e) {
            LOG.debug("cannot note what ", radio, " shows: ", e.getMessage());
        }
    }

    /** The entries of one kind that have come since the last call. */
    public List<Entry> read(Kind kind) throws IOException {
        long size = folder.resolve(FILE).toFile().length();
        if (size == position) {
            return List.of();
        }
        position = size < position ? 0 : position;
        var bytes = ByteBuffer.allocate((int) Math.min(size - position, 2L * LARGEST));
        try (FileChannel in = folder.open(FILE)) {
            in.read(bytes, position);
        }
        String added = new String(bytes.array(), 0, bytes.position(), ISO_8859_1);
        String wholeLines = added.substring(0, added.lastIndexOf('\n') + 1);
        position += wholeLines.length();
        return wholeLines
                .lines()
                .map(SimulatedAir::parse)
                .filter(entry -> entry != null && entry.kind == kind)
                .toList();
    }

    private static @Nullable Entry parse(String line) {
        String[] words = line.split(" ", -1);
        try {
            return new Entry(
                    Instant.ofEpochMilli(Long.parseLong(words[0])),
                    Kind.valueOf(words[1]),
                    Target.parse(words[2]),
                    URLDecoder.decode(words[3], UTF_8));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return null; // tms did not write that line
        }
    }
}
