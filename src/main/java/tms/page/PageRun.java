package tms.page;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.strings.Notices;
import tms.strings.Wording;
import tms.system.Log;
import tms.system.SteadyClock;

/**
 * Sends the pages of one command, one after another. A null stands for an enquiry, which pages nobody.
 *
 * @param crc the CRC that is tried first
 */
public record PageRun(TmpCrc crc, EncoderClient.RetryLimits limits, Notices notices, Reporter reporter) {
    private static final Log LOG = Log.of(PageRun.class);

    /** Is told what became of each page. */
    public interface Reporter {
        void report(@Nullable Page page, EncoderClient.Result result);
    }

    /** Reports the packets that would be written. */
    public void dryRun(List<@Nullable Page> pages) {
        for (Page page : pages) {
            byte[] packet = TmpPacket.of("0000", page, crc).encode();
            reporter.report(
                    page, new EncoderClient.Result(EncoderClient.Status.NOT_SENT, 0, Duration.ZERO, packet, null));
        }
    }

    /** Returns whether the simulated encoder took every page. */
    public boolean simulate(List<@Nullable Page> pages, Consumer<Runnable> onStop) throws IOException {
        notices.note("[sim] This is a simulation: nothing goes on the air.");
        Consumer<Page> screen = page -> notices.note("[sim] pager " + page.capcode() + " shows: " + page.text());
        try (var simulated = SimulatedEncoder.showing(screen)) {
            return send(simulated.device(), pages, onStop);
        }
    }

    /** Returns whether the encoder took every page. */
    public boolean send(String device, List<@Nullable Page> pages, Consumer<Runnable> onStop) throws IOException {
        Consumer<TmpCrc> crcChanged =
                found -> notices.warn("the encoder uses another CRC; keep it with: --crc " + found);
        EncoderLine.Opener line = EncoderLine.to(device, limits.timeout());
        int sent = 0;
        try (var encoder = new EncoderClient(line, crc, limits, new SteadyClock(), crcChanged)) {
            onStop.accept(encoder::stop);
            for (Page page : pages) {
                EncoderClient.Result result = encoder.send(page);
                LOG.debug("last wrote ", result.packet());
                reporter.report(page, result);
                if (result.status() == EncoderClient.Status.SENT) {
                    sent++;
                }
            }
        }
        if (pages.size() > 1) {
            notices.note(Wording.count(pages.size(), "page") + ": " + sent + " sent");
        }
        return sent == pages.size();
    }
}
