package tms.decode.dissector;

import static java.util.Objects.requireNonNullElse;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.decode.event.DuplicateEventFilter;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Network;

/** The decoding of one input. Its readers hand frames in, and the dissectors hand inner frames and events back. */
public final class Dissection {
    /** The form of a datagram that a log shows beside the bursts which carried it. Those of wrappers and captures lie beyond. */
    private static final long LOGGED_DATAGRAM = 1L << 16;

    private final DecodeSettings settings;
    private final @Nullable Layer forced;
    private final DissectorTable table = new DissectorTable();
    private final InputStatistics statistics = new InputStatistics();
    private final DuplicateEventFilter duplicates = new DuplicateEventFilter();
    private final EvidenceFilter evidence;
    private final AirChannels air;

    public Dissection(DecodeSettings settings, Consumer<Event> sink) {
        this.settings = settings;
        forced = settings.layer() == Layer.PCAP ? null : settings.layer();
        evidence = new EvidenceFilter(sink, statistics);
        air = new AirChannels(this);
        if (forced != null) {
            evidence.sawRadioData();
        }
    }

    public Network network() {
        return settings.network();
    }

    Fields fields() {
        return settings.fields();
    }

    /** The layer that the user has named. */
    @Nullable
    Layer forced() {
        return forced;
    }

    DissectorTable table() {
        return table;
    }

    public InputStatistics statistics() {
        return statistics;
    }

    public EvidenceFilter evidence() {
        return evidence;
    }

    public AirChannels air() {
        return air;
    }

    public boolean startsWithFrame(byte[] bytes) {
        return table.probe(bytes, 0, bytes.length) != null;
    }

    /** Reads the frames in a piece that nothing continues. */
    public void read(Piece piece) {
        var scanner = new FrameScanner(this);
        if (piece.length() > 0) {
            scanner.add(piece);
        }
        scanner.flush();
    }

    /** Reads a UDP payload whose parties and port a log names. */
    public void datagram(byte[] payload, Event.Parties parties, Event.Origin origin) {
        UdpDissector.byPort(
                new Frame(payload, Surroundings.ENCLOSED, origin, parties, Trust.LABELLED, LOGGED_DATAGRAM),
                parties.port(),
                this);
    }

    /** Reads an outermost frame, by its row unless the user has named a layer. */
    void outermost(DissectorTable.Row found, byte[] bytes, Piece piece) {
        DissectorTable.Row row = forced == null || found.layer() == Layer.PCAP ? found : table.of(forced, bytes);
        if (row.layer() != Layer.BLOCKS) {
            air.endBareBlocks();
        }
        // Only lines can show one transmission twice, each time at another layer.
        long form = piece.origin().line() == 0
                ? Frame.UNIQUE
                : -2L - requireNonNullElse(row.layer(), Layer.PCAP).ordinal();
        Trust trust = forced == null ? Trust.UNPROVEN : Trust.LABELLED;
        evidence.sawPiece(piece.origin().line());
        dissect(row.dissector(), new Frame(bytes, piece.surroundings(), piece.origin(), piece.parties(), trust, form));
    }

    void dissect(Layer layer, Frame frame) {
        dissect(table.of(layer).dissector(), frame);
    }

    void dissect(Dissector dissector, Frame frame) {
        try {
            dissector.dissect(frame, this);
        } catch (MalformedException e) {
            report(frame, Event.Failure.of(e));
        }
    }

    void report(Frame frame, Event.Body said) {
        Event.Body body = said;
        if (said instanceof Event.Failure failure) {
            body = failure.withPartialText(PartialText.of(frame.bytes(), frame.parties()));
        }
        var event = new Event(frame.origin(), frame.parties(), body, frame.bytes(), frame.corrected(), frame.warning());
        if (mayBeShownTwice(frame) && duplicates.isDuplicate(event, frame.form())) {
            return;
        }
        evidence.accept(event, frame.trust());
    }

    /** A plain list of frames, with no words in it, shows none of them twice. */
    private boolean mayBeShownTwice(Frame frame) {
        boolean isInPlainList =
                frame.origin().line() > 0 && !evidence.hasWords() && Math.abs(frame.form()) < LOGGED_DATAGRAM;
        return frame.form() != Frame.UNIQUE && !isInPlainList;
    }

    /** Counts something that holds no message. The kind is a noun, as {@link InputStatistics} has them. */
    public void passOver(String kind) {
        statistics.count(kind);
    }

    /** Reports a fault of the input as a whole, such as a limit that it passes. */
    public void fail(Event.Origin origin, String cause) {
        evidence.certain(Event.failure(origin, new Event.Failure(cause, null), new byte[0]));
    }

    /** Reports a line that is a fault only if it was meant as radio data. */
    public void suspect(Event.Origin origin, Event.Failure failure) {
        evidence.sawPiece(origin.line());
        evidence.accept(Event.failure(origin, failure, new byte[0]), Trust.UNPROVEN);
    }

    public void finish() {
        air.finish();
        evidence.finish();
    }
}
