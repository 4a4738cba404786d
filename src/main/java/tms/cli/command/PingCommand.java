package tms.cli.command;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import tms.cli.option.Context;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.StationOptions;
import tms.cli.option.Values;
import tms.cli.output.PingResult;
import tms.cli.output.Printer;
import tms.delivery.Delivery;
import tms.link.Endpoint;
import tms.link.Link;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Ars;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Policy;
import tms.station.Request;

/** {@code tms ping}. */
public final class PingCommand implements Command {
    private enum Via {
        ICMP,
        ARS
    }

    private final List<String> words;
    private final Option<Integer> count;
    private final Option<Duration> timeout;
    private final Option<Via> via;
    private final StationOptions station;
    private final OutputOptions output;
    private int code = OK;

    public PingCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS...")
                .describe(
                        "Each radio is online, unreachable or silent. It needs no root, and shows nothing on the radio.")
                .examples("tms ping 1234", "tms ping --json 100-120");
        words = options.words("TARGETS", List.of());
        options.section("Delivery");
        count = options.value("--count", "N", Values.number(1, Targets.LIMIT), 1, "The echoes to each radio (1).");
        timeout = options.value("--timeout", "SECONDS", Values.seconds(), null, "The wait for each answer (about 19).");
        via = options.value(
                "--via",
                "METHOD",
                Values.oneOf(Via.values()),
                Via.ICMP,
                "icmp (default), or ars, which is experimental: a control station may keep the answer.");
        station = new StationOptions(options);
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = station.link.fleet.contacts(context);
        List<Target> targets = station.radios(words, contacts);
        Targets.checkCount((long) targets.size() * count.get());
        boolean ars = via.get() == Via.ARS;
        int port = ars ? Port.ARS.number() : Link.ECHO;
        int localPort = ars ? station.link.localPort(Port.ARS) : Link.ECHO;
        List<Endpoint> endpoints = targets.stream()
                .map(target -> station.endpoint(target, port, localPort, Service.NORMAL))
                .toList();
        Policy policy = station.policy(timeout.given(), 0, false);
        boolean completed = Delivery.run(context, station, endpoints, session -> {
            for (int i = 0; i < targets.size(); i++) {
                Endpoint to = endpoints.get(i);
                var result = new PingResult(targets.get(i), to.target(), contacts.name(to.target()), new ArrayList<>());
                for (int echo = 0; echo < count.get(); echo++) {
                    session.submit(
                            new Request(to, ars ? Ars.of(Ars.Kind.QUERY) : null, policy),
                            outcome -> add(result, outcome, printer));
                }
            }
        });
        return Math.max(code, completed ? OK : FAILED);
    }

    private void add(PingResult result, Outcome outcome, Printer printer) {
        result.echoes().add(outcome);
        code = outcome.localFault() ? FAULT : code;
        if (result.echoes().size() == count.get()) {
            code = Math.max(code, result.online() ? OK : FAILED);
            printer.print(result);
        }
    }

    @Override
    public int whenOutputCloses() {
        return FAILED;
    }
}
