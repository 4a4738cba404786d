package tms.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import tms.decode.capture.Pcap;
import tms.decode.dissector.DecodeSettings;
import tms.decode.dissector.LayerDecoder;
import tms.decode.event.EmptyCause;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.decode.paste.RawReader;
import tms.decode.paste.TextReader;
import tms.strings.Encodings;
import tms.strings.Lines;

/** Turns whatever someone captured into events. It finds the container by content, and streams. */
public final class Decoder {

    private static final int MAX_GZIP_LAYERS = 4;

    private Decoder() {}

    /**
     * Reads to the end, and returns what it passed over. Faults in the content become events; only those of the stream
     * are thrown.
     */
    public static InputStatistics decode(InputStream source, DecodeSettings settings, Consumer<Event> sink)
            throws IOException {
        return decode(source, new LayerDecoder(settings, sink));
    }

    /**
     * Decodes what was typed as a command's arguments. That is meant as radio data, so whatever is wrong with it is an
     * error.
     */
    public static InputStatistics decodeArguments(String text, DecodeSettings settings, Consumer<Event> sink)
            throws IOException {
        var layers = new LayerDecoder(settings, sink);
        layers.sawRadioData();
        return decode(new ByteArrayInputStream(text.getBytes(UTF_8)), layers);
    }

    /** Whether a word that could be a file's name, as base64 can, is a message. */
    public static boolean holdsData(String text, DecodeSettings settings) {
        List<Event> events = new ArrayList<>();
        try {
            decode(new ByteArrayInputStream(text.getBytes(UTF_8)), settings, events::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return events.stream()
                .anyMatch(event -> !(event.body() instanceof Event.Failure failure) || failure.partialText() != null);
    }

    private static InputStatistics decode(InputStream source, LayerDecoder layers) throws IOException {
        try {
            read(source, layers, 0);
        } catch (ZipException | EOFException e) {
            layers.fail(Event.Origin.UNKNOWN, "the input is damaged or cut short: " + e.getMessage());
        }
        layers.finish();
        return layers.statistics();
    }

    private static void read(InputStream source, LayerDecoder layers, int depth) throws IOException {
        var in = new BufferedInputStream(source, 1 << 16);
        byte[] head = Encodings.head(in);
        boolean isGzip = head.length >= 2 && head[0] == 0x1F && head[1] == (byte) 0x8B;
        if (head.length == 0) {
            layers.statistics().suspect(EmptyCause.EMPTY);
        } else if (isGzip && depth < MAX_GZIP_LAYERS) {
            read(new GZIPInputStream(in, 1 << 16), layers, depth + 1);
        } else if (Pcap.startsWithMagic(head)) {
            Pcap.read(in, layers);
        } else if (Encodings.wide(head) == null && isBinary(head, layers)) {
            RawReader.read(in, layers);
        } else {
            new TextReader(layers).read(new Lines(in));
        }
    }

    /** A log may hold a stray control character, but not many, nor start like a frame. */
    private static boolean isBinary(byte[] head, LayerDecoder layers) {
        int controls = 0;
        for (byte b : head) {
            if (isOddInText(b)) {
                controls++;
            }
        }
        return controls > 0 && (layers.detector().isFrameAt(head, 0) || controls * 20 > head.length);
    }

    /** A log has escapes for its colours, and DOS ends a file with a SUB. */
    private static boolean isOddInText(byte b) {
        boolean isControl = b >= 0 && b < ' ' && !Character.isWhitespace(b);
        return isControl && b != 0x1B && b != 0x1A;
    }
}
