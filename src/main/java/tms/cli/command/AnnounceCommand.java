package tms.cli.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import tms.cli.option.Context;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.RetryOptions;
import tms.cli.option.StationOptions;
import tms.cli.option.Values;
import tms.cli.output.Printer;
import tms.cli.output.Report;
import tms.delivery.Batch;
import tms.delivery.Outgoing;
import tms.link.Endpoint;
import tms.message.Contacts;
import tms.protocol.Availability;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.station.Policy;
import tms.station.Request;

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
        Policy policy = retry.policy(station, false);
        List<Outgoing> messages = new ArrayList<>();
        for (Target target : station.radios(words, contacts)) {
            Endpoint to =
                    station.endpoint(target, retry.port(Port.TMS), station.link.localPort(Port.TMS), Service.NORMAL);
            messages.add(new Outgoing(target, new Request(to, new Availability(capability.get()), policy)));
        }
        var batch = new Batch(messages, new Report(context.terminal(), printer, contacts));
        return retry.dryRun.get() ? batch.rehearse(context.terminal()) : batch.send(context, station, false);
    }

    @Override
    public int whenOutputCloses() {
        return retry.dryRun.get() ? OK : FAILED;
    }
}
