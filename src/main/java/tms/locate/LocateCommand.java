package tms.locate;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import tms.link.LinkConfig;
import tms.link.homebrew.HomebrewConfig;
import tms.message.Contacts;
import tms.option.Command;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.RetryOptions;
import tms.option.StationOptions;
import tms.option.TargetFileOption;
import tms.option.Times;
import tms.request.OutgoingMessage;
import tms.request.SendRun;
import tms.station.SendPolicy;
import tms.strings.BadInputException;
import tms.strings.Notices;
import tms.strings.Wording;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms locate}. */
public final class LocateCommand implements Command {
    private final List<String> words;
    private final TargetFileOption file;
    private final Option<Duration> every;
    private final Option<Boolean> stop;
    private final Option<Boolean> dryRun;
    private final Option<Duration> timeout;
    private final Option<Integer> retries;
    private final StationOptions station;
    private final OutputOptions output;

    public LocateCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS...", "--every DURATION [OPTIONS] TARGETS...", "--stop [OPTIONS] TARGETS...")
                .describe(
                        "It asks MOTOTRBO radios on UDP port 4001, through a control station, and exits 0 if all were located."
                                + " Periodic reports go to 'tms listen --positions'.")
                .usual("--file", "--every", "--stop", "--timeout", "--sim", "--json")
                .examples("tms locate 1234", "tms locate --every 5m 100-120", "tms locate --sim --json 101,102");
        words = options.words("TARGETS", List.of());
        file = new TargetFileOption(options);
        options.section("Periodic reports");
        every = options.value("--every", "DURATION", Times.seconds(), null, "Start them, or change their interval.");
        stop = options.flag("--stop", "End them.");
        options.section("Delivery");
        dryRun = options.flag("--dry-run", "Check; send nothing.");
        timeout = options.value("--timeout", "SECONDS", Times.seconds(), null, "The wait after each try (about 19).");
        retries = RetryOptions.retries(options);
        station = new StationOptions(options);
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = station.link.fleet.contacts(context);
        LinkConfig linkConfig = station.linkConfig(context, contacts);
        if (linkConfig instanceof HomebrewConfig) {
            throw new BadInputException("locate does not work through a hotspot yet; it needs a control station");
        }
        station.link.refuseLocalPort("means nothing to locate, whose answers always come to port 4001");
        SendPolicy policy = station.policy(timeout.given(), RetryOptions.retries(retries, linkConfig, false), false);
        List<OutgoingMessage> radios = LocateRun.radios(file.read(words, contacts, context), linkConfig, policy);
        var run = new LocateRun(
                radios,
                action(radios.size(), context),
                (radio, outcome) -> printer.report(new LocateResult(radio, contacts, outcome, Instant.now())));
        if (dryRun.get()) {
            return Exit.of(run.dryRun(context));
        }
        boolean completed = new SendRun(station.sharedLink(linkConfig, context), context).send(radios, run);
        boolean succeeded = run.allSucceeded();
        printer.finish();
        return Exit.of(completed && succeeded);
    }

    private Consumer<Locator> action(int radios, Notices notices) {
        if (stop.get()) {
            Option.refuse("means nothing with --stop", every);
            return Locator::stop;
        }
        Duration interval = every.given();
        if (interval == null) {
            return Locator::ask;
        }
        if (interval.toMillisPart() != 0) {
            throw new BadInputException("--every takes whole seconds, as in 90s or 5m");
        }
        double share = Locator.channelShare(radios, interval);
        String estimate = String.format(
                Locale.ROOT,
                "reports from %s every %d s take %.1f %% of the channel",
                Wording.count(radios, "radio"),
                interval.toSeconds(),
                Math.max(share, 0.1));
        if (share > station.duty()) {
            throw new BadInputException(estimate + ", which is more than --duty " + station.duty() + ".\nUse --every "
                    + Locator.shortestInterval(radios, station.duty()).toSeconds()
                    + "s or longer, or name fewer radios.");
        }
        notices.note("tms: " + estimate + ". 'tms listen --positions' takes them.");
        return locator -> locator.start(interval);
    }

    @Override
    public int whenOutputCloses() {
        return dryRun.get() ? Exit.OK : Exit.FAILED;
    }
}
