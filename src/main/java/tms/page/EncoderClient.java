package tms.page;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The conversation with an E2000: one packet at a time, each under a header of its own. */
public final class EncoderClient implements Closeable {
    /** The pause before a packet that met full buffers is offered again. */
    private static final Duration BUSY_PAUSE = Duration.ofMillis(250);
    /** The longest that a request to stop goes unnoticed. */
    private static final Duration STOP_CHECK = Duration.ofMillis(200);

    private static final int REPLY_SIZE = 11;
    private static final int HEADERS = 36 * 36 * 36 * 36;

    /**
     * How hard to try.
     *
     * @param timeout the wait for each reply
     * @param retries the resends after a NAK, silence or a dropped line
     * @param busyTimeout how long a page is offered to full buffers
     */
    public record RetryLimits(Duration timeout, int retries, Duration busyTimeout) {}

    /** The verdicts. A pager confirms nothing, so the best is that the encoder took the page. */
    public enum Status {
        SENT,
        REJECTED,
        UNCONFIRMED,
        NOT_SENT
    }

    /** What became of a packet, with the last bytes that were written for it. */
    public record Result(
            Status status,
            int attempts,
            Duration elapsed,
            byte[] packet,
            @Nullable String error) {}

    private final EncoderLine.Opener opener;
    private final RetryLimits patience;
    private final InstantSource clock;
    private final Consumer<TmpCrc> crcChanged;
    private TmpCrc crc;
    private @Nullable EncoderLine line;
    /** Starts anywhere, so that a late reply to the previous run is not taken for one to this. */
    private int counter = new Random().nextInt(HEADERS);

    private boolean crcConfirmed;
    private volatile boolean stopped;

    /** Opens the line. */
    public EncoderClient(
            EncoderLine.Opener opener,
            TmpCrc crc,
            RetryLimits patience,
            InstantSource clock,
            Consumer<TmpCrc> crcChanged)
            throws IOException {
        this.opener = opener;
        this.crc = crc;
        this.patience = patience;
        this.clock = clock;
        this.crcChanged = crcChanged;
        line = opener.open();
    }

    /** Makes the current and all later sends end soon. Any thread may call this. */
    public void stop() {
        stopped = true;
    }

    /** Sends a page, or with none, an enquiry. */
    public Result send(@Nullable Page page) {
        Instant start = clock.instant();
        Status status = Status.NOT_SENT;
        String error = null;
        byte[] bytes = new byte[0];
        int attempts = 0;
        boolean switched = false;
        for (int failures = 0; failures <= patience.retries && status != Status.SENT && !stopped; failures++) {
            // Once a try has gone unanswered, the page may be on its way whatever happens next.
            Status refused = status == Status.UNCONFIRMED ? status : Status.REJECTED;
            try {
                if (line == null) {
                    line = opener.open();
                }
                TmpPacket packet = TmpPacket.of(nextHeader(), page, crc);
                bytes = packet.encode();
                attempts++;
                status = Status.UNCONFIRMED;
                error = "the encoder did not answer";
                line.write(bytes);
                TmpPacket reply = await(line, packet.header(), patience.timeout);
                if (reply == null) {
                    continue;
                }
                boolean learned = learnCrc(reply);
                status = reply.kind() == TmpPacket.Kind.ACK ? Status.SENT : refused;
                error = complaint(reply);
                if (reply.kind() == TmpPacket.Kind.CAN) {
                    boolean again = clock.instant().isBefore(start.plus(patience.busyTimeout));
                    failures = again ? failures - 1 : patience.retries;
                    await(line, "", again ? BUSY_PAUSE : Duration.ZERO);
                } else if (learned && !switched) {
                    switched = true;
                    failures--;
                }
            } catch (IOException e) {
                error = e.getMessage();
                close();
                LockSupport.parkNanos(failures < patience.retries ? BUSY_PAUSE.toNanos() : 0);
            }
        }
        return new Result(status, attempts, Duration.between(start, clock.instant()), bytes, error);
    }

    private @Nullable String complaint(TmpPacket reply) {
        return switch (reply.kind()) {
            case NAK ->
                "the encoder reports a bad CRC"
                        + (reply.fits(crc) ? "" : ", and its own is not one that tms can tell; try --crc");
            case CAN -> "the encoder's buffers stayed full";
            default -> null;
        };
    }

    /** Once a reply has fitted, one that does not is line noise, which may fit another CRC by chance. */
    private boolean learnCrc(TmpPacket reply) {
        crcConfirmed |= reply.fits(crc);
        List<TmpCrc> fitting = crcConfirmed ? List.of() : reply.fitting();
        if (fitting.size() == 1) {
            crc = fitting.get(0);
            crcChanged.accept(crc);
        }
        return fitting.size() == 1;
    }

    private String nextHeader() {
        counter = (counter + 1) % HEADERS;
        return Integer.toString(HEADERS + counter, 36).substring(1).toUpperCase(Locale.ROOT);
    }

    /** Slides over what comes until it is a reply with this header. Noise and other replies pass by. */
    private @Nullable TmpPacket await(EncoderLine from, String header, Duration timeout) throws IOException {
        byte[] window = new byte[REPLY_SIZE];
        Instant deadline = clock.instant().plus(timeout);
        for (Instant now = clock.instant(); now.isBefore(deadline) && !stopped; now = clock.instant()) {
            Duration left = Duration.between(now, deadline);
            int next = from.read(left.compareTo(STOP_CHECK) < 0 ? left : STOP_CHECK);
            if (next < 0) {
                continue;
            }
            System.arraycopy(window, 1, window, 0, REPLY_SIZE - 1);
            window[REPLY_SIZE - 1] = (byte) next;
            TmpPacket reply = null;
            if (TmpPacket.length(window, 0, REPLY_SIZE) == REPLY_SIZE) {
                reply = TmpPacket.parse(window);
            }
            if (reply != null && reply.header().equals(header) && isVerdict(reply.kind())) {
                return reply;
            }
        }
        return null;
    }

    private static boolean isVerdict(TmpPacket.Kind kind) {
        return kind == TmpPacket.Kind.ACK || kind == TmpPacket.Kind.NAK || kind == TmpPacket.Kind.CAN;
    }

    @Override
    public void close() {
        try {
            if (line != null) {
                line.close();
            }
        } catch (IOException e) {
            // it has dropped already
        }
        line = null;
    }
}
