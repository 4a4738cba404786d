package tms.page;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.option.Command;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.RetryOptions;
import tms.option.Times;
import tms.option.Values;
import tms.strings.BadInputException;
import tms.terminal.Exit;
import tms.terminal.Printer;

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
                .usual("--device", "--crc", "--dry-run", "--json")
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
                "--timeout", "SECONDS", Times.seconds(), Duration.ofSeconds(2), "The wait for each reply (2).");
        retries = options.value(
                "--retries",
                "N",
                Values.number(0, 1000),
                RetryOptions.DEFAULT_RETRIES,
                "The resends after a NAK or silence (2).");
        busyTimeout = options.value(
                "--busy-timeout",
                "SECONDS",
                Times.seconds(),
                null,
                "How long to try while its buffers are full (five times --timeout for each try).");
        dryRun = options.flag("--dry-run", "Check the pages; send nothing.");
        sim = options.flag("--sim", "Use a simulated encoder.");
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Duration busy = requireNonNullElse(busyTimeout.given(), timeout.get().multipliedBy(5L * (retries.get() + 1)));
        var run = new PageRun(
                TmpCrc.parse(crc.get()),
                new EncoderClient.RetryLimits(timeout.get(), retries.get(), busy),
                context,
                (page, result) -> printer.report(new PageResult(page, result)));
        List<@Nullable Page> pages = pages(context);
        boolean succeeded = true;
        if (dryRun.get()) {
            run.dryRun(pages);
        } else if (sim.get()) {
            succeeded = run.simulate(pages, context::onStop);
        } else if (device.get().isEmpty()) {
            throw new BadInputException("name the encoder with --device, or try --sim");
        } else {
            succeeded = run.send(device.get(), pages, context::onStop);
        }
        printer.finish();
        return Exit.of(succeeded);
    }

    /** Every page, checked; or for {@code --check}, one null. */
    private List<@Nullable Page> pages(Context context) throws IOException {
        if (check.get() && !words.isEmpty()) {
            throw new BadInputException("--check sends no page; leave the capcodes out");
        }
        if (!check.get() && words.isEmpty()) {
            throw new BadInputException("name a capcode, as in: tms page --sim 1234567 Hello");
        }
        List<@Nullable Page> pages = new ArrayList<>();
        if (check.get()) {
            pages.add(null);
        } else {
            pages.addAll(form.pages(words, context));
        }
        return pages;
    }

    @Override
    public int whenOutputCloses() {
        return dryRun.get() ? Exit.OK : Exit.FAILED;
    }
}
