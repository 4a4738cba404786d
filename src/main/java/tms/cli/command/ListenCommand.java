package tms.cli.command;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.cli.option.Context;
import tms.cli.option.LimitOptions;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.RetryOptions;
import tms.cli.option.StationOptions;
import tms.cli.option.Values;
import tms.cli.output.EventResult;
import tms.cli.output.Printer;
import tms.cli.output.Terminal;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.sim.Chatter;
import tms.link.sim.SimLink;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.service.Hook;
import tms.service.Listener;
import tms.service.ListenerRules;
import tms.service.Responder;
import tms.sharing.Session;
import tms.system.SteadyClock;
import tms.text.BadInputException;

/** {@code tms listen}. */
public final class ListenCommand implements Command {
    private final Option<Integer> count;
    private final Option<Duration> timeout;
    private final Option<String> from;
    private final Option<Boolean> noAck;
    private final Option<String> exec;
    private final Option<Duration> execTimeout;
    private final Option<Boolean> reply;
    private final Option<Integer> maxReplies;
    private final Option<Boolean> ars;
    private final Option<Boolean> announce;
    private final Option<Boolean> relay;
    private final LimitOptions limits;
    private final Option<Duration> replyTimeout;
    private final Option<Integer> retries;
    private final StationOptions station;
    private final OutputOptions output;
    private @Nullable Listener listener;
    private @Nullable SimLink simulated;
    private boolean stopped;

    public ListenCommand(Options options) {
        options.synopsis("[OPTIONS]")
                .describe(
                        "It listens on ports 4007 and 5016, and acknowledges a text once it has written it out. The server options"
                                + " would take radios away from a dispatch server.")
                .examples(
                        "tms listen",
                        "tms listen --json --from 100-120 >> texts.jsonl",
                        "tms listen --exec ./menu.sh --reply");
        options.section("Listening");
        count = options.value("--count", "N", Values.number(1, Integer.MAX_VALUE), null, "End after this many texts.");
        timeout = options.value(
                "--timeout", "SECONDS", Values.seconds(), null, "End after this time; exit 1 if short of --count.");
        from = options.value("--from", "TARGETS", Values.text(), null, "Neither print nor acknowledge other senders.");
        noAck = options.flag("--no-ack", "Acknowledge nothing.");
        options.section("Server");
        exec = options.value("--exec", "COMMAND", Values.text(), null, "Run this for each text, which is its input.");
        execTimeout = options.value(
                "--exec-timeout",
                "SECONDS",
                Values.seconds(),
                Duration.ofSeconds(30),
                "End it and its children after this time (30).");
        reply = options.flag("--reply", "Send what it prints back to the sender.");
        maxReplies = options.value(
                "--max-replies", "N", Values.number(1, 10_000), 10, "The most texts to one radio in a minute (10).");
        ars = options.flag("--ars", "Answer registrations on port 4005.");
        announce = options.flag("--announce", "Offer the service to each radio that registers.");
        relay = options.flag("--relay", "Forward texts by their address field.");
        limits = new LimitOptions(options);
        options.section("Delivery");
        replyTimeout = options.value(
                "--reply-timeout", "SECONDS", Values.seconds(), null, "The wait after each try to send (about 19).");
        retries = options.value(
                "--retries",
                "N",
                Values.number(0, 1000),
                RetryOptions.DEFAULT_RETRIES,
                "The tries after the first (2).");
        station = new StationOptions(options);
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Terminal terminal = context.terminal();
        Contacts contacts = station.link.fleet.contacts(context);
        ListenerRules rules = rules(contacts);
        List<Integer> required =
                ars.get() || announce.get() ? List.of(rules.port(), Port.ARS.number()) : List.of(rules.port());
        List<Integer> ports = new ArrayList<>(required);
        if (!station.link.hasLocalPort() || rules.port() == Port.TMS.number()) {
            ports.add(Port.DMR_STANDARD.number());
        }
        try (var session = new Session(
                station.site(context, link -> simulated = link),
                new Session.Ports(required, ports),
                observer(terminal))) {
            var clock = new SteadyClock();
            var responder = new Responder(
                    rules,
                    session,
                    limits.composer(terminal),
                    station.policy(replyTimeout.given(), retries.get(), true),
                    terminal,
                    clock);
            var running = new Listener(
                    rules,
                    responder,
                    session,
                    event -> printer.print(new EventResult(event, contacts)),
                    terminal,
                    clock);
            listener = running;
            context.onStop().accept(() -> session.execute(() -> stopped = true));
            try {
                session.awaitPorts();
                terminal.note("Listening on UDP "
                        + ports.stream().map(String::valueOf).collect(Collectors.joining(", ")) + ". Ctrl-C ends it.");
                if (simulated != null) {
                    Chatter.start(simulated, rules.routing().network(), rules.port());
                }
                session.runUntil(() -> stopped || running.isDone(), timeout.given());
            } finally {
                running.stop();
            }
            session.abandon(null);
            return count.given() == null || running.hasCount() ? OK : FAILED;
        }
    }

    private ListenerRules rules(Contacts contacts) {
        String command = exec.given();
        String senders = from.given();
        if (reply.get() && command == null) {
            throw new BadInputException("--reply sends what a program prints; name the program with --exec");
        } else if (station.link.localPort(Port.TMS) == 0) {
            throw new BadInputException("--local-port 0 is any free port, which no radio could find; name one");
        }
        Network network = station.routing().network();
        Set<Target> heeded = new HashSet<>();
        for (Target sender : senders == null ? List.<Target>of() : Targets.parse(senders, contacts)) {
            if (sender.isGroup()) {
                throw new BadInputException(
                        "--from " + sender + ": a listener cannot tell which talkgroup a text was for; name radios");
            }
            heeded.add(network.target(network.address(sender)));
        }
        return new ListenerRules(
                station.routing(),
                station.link.localPort(Port.TMS),
                heeded,
                !noAck.get(),
                count.given() == null ? Long.MAX_VALUE : count.get(),
                command == null ? null : new Hook(command, execTimeout.get()),
                reply.get(),
                maxReplies.get(),
                announce.get(),
                relay.get());
    }

    private Session.Observer observer(Terminal terminal) {
        return new Session.Observer() {
            @Override
            public void warn(String message) {
                if (listener == null) {
                    terminal.warn(message);
                } else {
                    listener.warn(message);
                }
            }

            @Override
            public void debug(String message) {
                terminal.debug(message);
            }

            @Override
            public void arrived(Arrival.Datagram datagram, BiConsumer<Endpoint, Pdu> answer) {
                requireNonNull(listener).arrived(datagram, answer);
            }
        };
    }
}
