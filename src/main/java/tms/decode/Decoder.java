package tms.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import tms.decode.capture.Pcap;
import tms.decode.dissector.CaptureDissector;
import tms.decode.dissector.DecodeSettings;
import tms.decode.dissector.Dissection;
import tms.decode.dissector.FrameScanner;
import tms.decode.dissector.Piece;
import tms.decode.dissector.Surroundings;
import tms.decode.event.EmptyCause;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.decode.paste.TextReader;
import tms.strings.Lines;
import tms.strings.TextFile;

/** Turns whatever someone captured into events. It tells a capture, raw bytes and text apart by their start, and streams. */
public final class Decoder {
    private static final int MAX_GZIP_LAYERS = 4;
    private static final int BUFFER_SIZE = 1 << 16;
    private static final int HEAD_SIZE = 512;

    private Decoder() {}

    /** Reads to the end, and returns what it passed over. Faults in the content become events; only those of the stream are thrown. */
    public static InputStatistics decode(InputStream source, DecodeSettings settings, Consumer<Event> sink)
            throws IOException {
        return decode(source, new Dissection(settings, sink));
    }

    /** Decodes what was typed as a command's arguments. That is meant as radio data, so whatever is wrong with it is an error. */
    static InputStatistics decodeArguments(String text, DecodeSettings settings, Consumer<Event> sink)
            throws IOException {
        var out = new Dissection(settings, sink);
        out.evidence().sawRadioData();
        return decode(new ByteArrayInputStream(text.getBytes(UTF_8)), out);
    }

    /** Whether a word that could be a file's name, as base64 can, is a message. */
    static boolean holdsData(String text, DecodeSettings settings) {
        List<Event> events = new ArrayList<>();
        try {
            decode(new ByteArrayInputStream(text.getBytes(UTF_8)), settings, events::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return events.stream()
                .anyMatch(event -> !(event.body() instanceof Event.Failure failure) || failure.partialText() != null);
    }

    private static InputStatistics decode(InputStream source, Dissection out) throws IOException {
        try {
            read(source, out, 0);
        } catch (ZipException | EOFException e) {
            out.fail(Event.Origin.UNKNOWN, "the input is damaged or cut short: " + e.getMessage());
        }
        out.finish();
        return out.statistics();
    }

    private static void read(InputStream source, Dissection out, int depth) throws IOException {
        var in = new BufferedInputStream(source, BUFFER_SIZE);
        byte[] head = head(in);
        boolean isGzip = head.length >= 2 && head[0] == 0x1F && head[1] == (byte) 0x8B;
        if (head.length == 0) {
            out.statistics().suspect(EmptyCause.EMPTY);
        } else if (isGzip && depth < MAX_GZIP_LAYERS) {
            read(new GZIPInputStream(in, BUFFER_SIZE), out, depth + 1);
        } else if (Pcap.startsAt(head, 0, head.length)) {
            CaptureDissector.read(in, out);
        } else if (isBinary(head, out) && !isWideText(head)) {
            readRaw(in, out);
        } else {
            new TextReader(out).read(new Lines(in));
        }
    }

    /** The first bytes, left unread. A live stream is not waited on for more than four, or one line. */
    private static byte[] head(BufferedInputStream in) throws IOException {
        in.mark(HEAD_SIZE);
        byte[] head = new byte[HEAD_SIZE];
        int size = 0;
        while (size < 4 && (size < 2 || head[size - 1] != '\n')) {
            int count = in.read(head, size, HEAD_SIZE - size);
            if (count < 0) {
                break;
            }
            size += count;
        }
        in.reset();
        return Arrays.copyOf(head, size);
    }

    private static void readRaw(InputStream in, Dissection out) throws IOException {
        var scanner = new FrameScanner(out);
        byte[] buffer = new byte[BUFFER_SIZE];
        try {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                scanner.add(new Piece(Arrays.copyOf(buffer, count), Surroundings.STREAM, Event.Origin.UNKNOWN));
                if (in.available() == 0) {
                    scanner.pause();
                }
            }
        } finally {
            scanner.flush();
        }
    }

    /** A log may hold a stray control character, but not many, nor start like a frame. */
    private static boolean isBinary(byte[] head, Dissection out) {
        int controls = 0;
        for (byte b : head) {
            if (isOddInText(b)) {
                controls++;
            }
        }
        return controls > 0 && (out.startsWithFrame(head) || controls * 20 > head.length);
    }

    /** A log has escapes for its colours, and DOS ends a file with a SUB. */
    private static boolean isOddInText(byte b) {
        boolean isControl = b >= 0 && b < ' ' && !Character.isWhitespace(b);
        return isControl && b != 0x1B && b != 0x1A;
    }

    private static boolean isWideText(byte[] head) throws IOException {
        return !TextFile.charsetOf(new BufferedInputStream(new ByteArrayInputStream(head)), UTF_8)
                .equals(UTF_8);
    }
}
