package tms.locate;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StationOptions;
import tms.option.TargetFileOption;
import tms.option.Times;
import tms.option.Values;
import tms.protocol.Ars;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.request.OutcomeCounter;
import tms.request.OutgoingMessage;
import tms.request.RequestFactory;
import tms.request.SendRun;
import tms.station.Outcome;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms ping}. */
public final class PingCommand implements Command {
    private enum Method {
        ICMP,
        ARS
    }

    private final List<String> words;
    private final TargetFileOption file;
    private final Option<Integer> count;
    private final Option<Duration> timeout;
    private final Option<Method> via;
    private final StationOptions station;
    private final OutputOptions output;
    private boolean allOnline = true;

    public PingCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS...")
                .describe(
                        "Each radio is online, unreachable or silent. It needs no root, and shows nothing on the radio."
                                + " Through a hotspot it is a radio check, which is experimental: a radio may have that switched off.")
                .usual("--file", "--count", "--timeout", "--contacts", "--sim", "--json")
                .examples("tms ping 1234", "tms ping --json 100-120");
        words = options.words("TARGETS", List.of());
        file = new TargetFileOption(options);
        options.section("Delivery");
        count = options.value("--count", "N", Values.number(1, Targets.LIMIT), 1, "The echoes to each radio (1).");
        timeout = options.value("--timeout", "SECONDS", Times.seconds(), null, "The wait for each answer (about 19).");
        via = options.value(
                "--via",
                "METHOD",
                Values.oneOf(Method.values()),
                Method.ICMP,
                "icmp (default), or ars, which is experimental: a control station may keep the answer.");
        station = new StationOptions(options);
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = station.link.fleet.contacts(context);
        LinkConfig linkConfig = station.linkConfig(context, contacts);
        LinkOptions.refuseOnHotspot(linkConfig, via);
        Pdu query = null;
        if (via.get() == Method.ARS) {
            query = Ars.of(Ars.Kind.QUERY);
        }
        var requests = new RequestFactory(linkConfig, Via.ANY, station.policy(timeout.given(), 0, false));
        List<OutgoingMessage> radios = requests.queries(file.read(words, contacts, context), query);
        Targets.checkCount((long) radios.size() * count.get());
        List<OutgoingMessage> echoes = new ArrayList<>();
        for (OutgoingMessage radio : radios) {
            echoes.addAll(Collections.nCopies(count.get(), radio));
        }
        Map<Target, List<Outcome>> answers = new HashMap<>();
        var outcomes = new OutcomeCounter((echo, outcome) -> {
            List<Outcome> all = answers.computeIfAbsent(echo.target(), target -> new ArrayList<>());
            all.add(outcome);
            if (all.size() == count.get()) {
                var result = new PingResult(
                        echo.target(),
                        echo.request().to(),
                        contacts.name(echo.request().to()),
                        all);
                allOnline &= result.online();
                printer.report(result);
            }
        });
        boolean completed = new SendRun(station.sharedLink(linkConfig, context), context).send(echoes, outcomes);
        if (outcomes.fault() != null) {
            throw new IOException(outcomes.fault());
        }
        printer.finish();
        return completed && allOnline ? Exit.OK : Exit.FAILED;
    }

    @Override
    public int whenOutputCloses() {
        return Exit.FAILED;
    }
}
