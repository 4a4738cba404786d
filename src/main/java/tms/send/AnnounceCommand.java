package tms.send;

import java.io.IOException;
import java.util.List;
import tms.link.LinkConfig;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.RetryOptions;
import tms.option.StationOptions;
import tms.option.Values;
import tms.protocol.Availability;
import tms.request.Batch;
import tms.request.OutgoingMessage;
import tms.request.Report;
import tms.request.SendRun;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms announce}. */
public final class AnnounceCommand implements Command {
    private final List<String> words;
    private final Option<Availability.Capability> capability;
    private final RetryOptions retry;
    private final StationOptions station;
    private final OutputOptions output;

    public AnnounceCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS...")
                .describe("Each radio stores this PC as its text server, in place of any dispatch server that it had.")
                .usual("--capability", "--sim", "--json")
                .examples("tms announce 100-120", "tms announce --capability internal 1234");
        words = options.words("TARGETS", List.of());
        capability = options.section("Message")
                .value(
                        "--capability",
                        "LEVEL",
                        Values.oneOf(Availability.Capability.values()),
                        Availability.Capability.LIMITED,
                        "limited (default); internal, which promises relaying between radios; external; or full.");
        retry = new RetryOptions(options);
        station = new StationOptions(options);
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = station.link.fleet.contacts(context);
        LinkConfig linkConfig = station.linkConfig(context, contacts);
        List<OutgoingMessage> messages = retry.requestFactory(
                        station, linkConfig, station.fleet(context, contacts), RetryOptions.Use.LIST)
                .queries(Targets.parse(words, contacts), new Availability(capability.get()));
        var report = new Report(context.terminal(), printer, contacts, messages.size());
        if (retry.dryRun.get()) {
            return Exit.of(new Batch(messages, linkConfig, report.outcomes).dryRun(context));
        }
        boolean completed =
                new SendRun(station.sharedLink(linkConfig, context), context).send(messages, report.outcomes);
        return report.finish(linkConfig, completed);
    }

    @Override
    public int whenOutputCloses() {
        return retry.dryRun.get() ? Exit.OK : Exit.FAILED;
    }
}
