package tms.cli.command;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.cli.option.Context;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.PageOptions;
import tms.cli.option.RetryOptions;
import tms.cli.option.Values;
import tms.cli.output.Exit;
import tms.cli.output.PageResult;
import tms.cli.output.Printer;
import tms.cli.output.Terminal;
import tms.paging.EncoderClient;
import tms.paging.EncoderLine;
import tms.paging.Page;
import tms.paging.SimulatedEncoder;
import tms.paging.TmpCrc;
import tms.paging.TmpPacket;
import tms.strings.BadInputException;
import tms.strings.Wording;
import tms.system.Log;
import tms.system.SteadyClock;

/** {@code tms page}. */
public final class PageCommand implements Command {
    private final List<String> words;
    private final PageOptions form;
    private final Option<String> device;
    private final Option<String> crc;
    private final Option<Boolean> check;
    private final Option<Duration> timeout;
    private final Option<Integer> retries;
    private final Option<Duration> busyTimeout;
    private final Option<Boolean> dryRun;
    private final Option<Boolean> sim;
    private final OutputOptions output;

    public PageCommand(Options options) {
        options.synopsis("[OPTIONS] --device DEVICE CAPCODES [TEXT...]", "[OPTIONS] --device DEVICE --check")
                .describe(
                        "CAPCODES run from 8 to 2000000, between commas or as a range. A pager confirms nothing, so the best outcome is sent.",
                        "This is experimental, and has not met a real E2000. It assumes that the capcode is zero-padded, that the mask is 0000,"
                                + " that a page and an ENQ end with EOT and a CRC as replies do, and that the CRC is CRC-16/ARC from SOH to EOT.")
                .examples(
                        "tms page --sim 1234567 \"Gate 4 open\"",
                        "tms page --device /dev/ttyUSB0 --check",
                        "tms page --device e2000:4001 --type numeric 100,101 555-0123");
        words = options.words("CAPCODES", List.of());
        form = new PageOptions(options);
        options.section("Encoder");
        device = options.value(
                "--device", "DEVICE", Values.text(), "", "A serial port, or a terminal server's HOST:PORT.");
        crc = options.value("--crc", "CRC", Values.text(), "arc", "VARIANT[:SPAN[:ORDER]] (arc:soh-eot:high-first).");
        check = options.flag("--check", "Only ask whether the encoder answers.");
        timeout = options.value(
                "--timeout", "SECONDS", Values.seconds(), Duration.ofSeconds(2), "The wait for each reply (2).");
        retries = options.value(
                "--retries",
                "N",
                Values.number(0, 1000),
                RetryOptions.DEFAULT_RETRIES,
                "The resends after a NAK or silence (2).");
        busyTimeout = options.value(
                "--busy-timeout",
                "SECONDS",
                Values.seconds(),
                null,
                "How long to try while its buffers are full (five times --timeout for each try).");
        dryRun = options.flag("--dry-run", "Check the pages; send nothing.");
        sim = options.flag("--sim", "Use a simulated encoder.");
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Terminal terminal = context.terminal();
        TmpCrc guess = TmpCrc.parse(crc.get());
        List<@Nullable Page> pages = pages(context);
        if (dryRun.get()) {
            for (Page page : pages) {
                byte[] packet = TmpPacket.of("0000", page, guess).encode();
                printer.buffer(new PageResult(
                        page, new EncoderClient.Result(EncoderClient.Status.NOT_SENT, 0, Duration.ZERO, packet, null)));
            }
            return Exit.OK;
        } else if (!sim.get() && device.get().isEmpty()) {
            throw new BadInputException("name the encoder with --device, or try --sim");
        } else if (!sim.get()) {
            return send(context, printer, device.get(), guess, pages);
        }
        terminal.note("[sim] This is a simulation: nothing goes on the air.");
        try (var simulated = SimulatedEncoder.showing(
                page -> terminal.note("[sim] pager " + page.capcode() + " shows: " + page.text()))) {
            return send(context, printer, simulated.device(), guess, pages);
        }
    }

    private int send(Context context, Printer printer, String address, TmpCrc guess, List<@Nullable Page> pages)
            throws IOException {
        Duration busy = requireNonNullElse(busyTimeout.given(), timeout.get().multipliedBy(5L * (retries.get() + 1)));
        var patience = new EncoderClient.RetryLimits(timeout.get(), retries.get(), busy);
        Consumer<TmpCrc> changed =
                found -> context.terminal().warn("the encoder uses another CRC; keep it with: --crc " + found);
        int sent = 0;
        try (var encoder = new EncoderClient(
                EncoderLine.to(address, timeout.get()), guess, patience, new SteadyClock(), changed)) {
            context.onStop(encoder::stop);
            for (Page page : pages) {
                EncoderClient.Result result = encoder.send(page);
                Log.of(PageCommand.class).debug("last wrote ", result.packet());
                printer.report(new PageResult(page, result));
                if (result.status() == EncoderClient.Status.SENT) {
                    sent++;
                }
            }
        }
        if (pages.size() > 1) {
            context.terminal().note(Wording.count(pages.size(), "page") + ": " + sent + " sent");
        }
        printer.finish();
        return sent == pages.size() ? Exit.OK : Exit.FAILED;
    }

    /** Every page, checked. An enquiry is the one entry that is no page. */
    private List<@Nullable Page> pages(Context context) throws IOException {
        List<@Nullable Page> pages = new ArrayList<>();
        if (check.get() != words.isEmpty()) {
            throw new BadInputException(
                    check.get()
                            ? "--check sends no page; leave the capcodes out"
                            : "name a capcode, as in: tms page --sim 1234567 Hello");
        } else if (check.get()) {
            pages.add(null);
            return pages;
        }
        pages.addAll(form.pages(words, context));
        return pages;
    }

    @Override
    public int whenOutputCloses() {
        return dryRun.get() ? Exit.OK : Exit.FAILED;
    }
}
