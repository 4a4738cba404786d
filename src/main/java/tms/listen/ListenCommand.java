package tms.listen;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.alarm.QuestionDefaults;
import tms.history.HistoryOptions;
import tms.http.route.AlarmApi;
import tms.http.route.ApiSettings;
import tms.http.route.HttpOptions;
import tms.http.server.Token;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.link.sim.SimConfig;
import tms.listen.hook.Hook;
import tms.listen.hook.ProgramHook;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.LiveContacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Configuration;
import tms.option.Context;
import tms.option.LimitOptions;
import tms.option.LinkOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.RetryOptions;
import tms.option.StationOptions;
import tms.option.Times;
import tms.option.Tolerance;
import tms.option.Values;
import tms.protocol.Availability;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.rehearsal.SimulationConsole;
import tms.sharing.DeliverySettings;
import tms.sharing.Presence;
import tms.sharing.PresenceFile;
import tms.sharing.SharedLink;
import tms.station.SendPolicy;
import tms.store.Sqlite;
import tms.strings.BadInputException;
import tms.system.StateFolder;
import tms.terminal.Exit;
import tms.terminal.Printer;
import tms.terminal.Terminal;

/** {@code tms listen}. */
public final class ListenCommand implements Command {
    private final Options options;
    private final Option<Integer> count;
    private final Option<Duration> timeout;
    private final Option<String> from;
    private final Option<Boolean> noAck;
    private final Option<Boolean> positions;
    private final Option<String> exec;
    private final Option<Duration> execTimeout;
    private final Option<Boolean> reply;
    private final Option<Integer> maxReplies;
    private final Option<Boolean> ars;
    private final Option<Boolean> announce;
    private final Option<Availability.Capability> capability;
    private final Option<Boolean> relay;
    private final Option<String> onQuestion;
    private final Option<Duration> lateAfter;
    private final Option<Integer> foldAfter;
    private final HttpOptions http;
    private final LimitOptions limits;
    private final Option<Duration> replyTimeout;
    private final Option<Integer> retries;
    private final StationOptions station;
    private final OutputOptions output;
    private final HistoryOptions history;

    public ListenCommand(Options options) {
        this.options = options;
        describe(options);
        options.section("Listening");
        count = options.value("--count", "N", Values.number(1, Integer.MAX_VALUE), null, "End after this many texts.");
        timeout = options.value(
                "--timeout", "SECONDS", Times.seconds(), null, "End after this time; exit 1 if short of --count.");
        from = options.value("--from", "TARGETS", Values.text(), null, "Neither print nor acknowledge other senders.");
        noAck = options.flag("--no-ack", "Acknowledge nothing.");
        positions = options.flag("--positions", "Also print and keep the positions on port 4001.");
        options.section("Server");
        exec = options.value("--exec", "COMMAND", Values.text(), null, "Run this for each text, which is its input.");
        execTimeout = options.value(
                "--exec-timeout",
                "SECONDS",
                Times.seconds(),
                Duration.ofSeconds(30),
                "End it and its children after this time (30).");
        reply = options.flag("--reply", "Send what it prints back to the sender.");
        maxReplies = options.value(
                "--max-replies", "N", Values.number(1, 10_000), 10, "The most texts to one radio in a minute (10).");
        ars = options.flag("--ars", "Answer registrations on port 4005.");
        announce = options.flag("--announce", "Offer the service to the radios that are heard.");
        capability = options.value(
                "--capability",
                "LEVEL",
                Values.oneOf(Availability.Capability.values()),
                null,
                "What it offers: limited, internal, external (e-mail) or full.");
        relay = options.flag("--relay", "Forward texts by their address field.");
        options.section("Alarms");
        onQuestion = options.value("--on-question", "COMMAND", Values.text(), null, "Run this when a question ends.");
        foldAfter = options.value(
                "--fold-after", "N", Values.number(0, 100_000), 0, "Sum up the texts beyond N that wait for a target.");
        lateAfter = options.value(
                "--late-after",
                "DURATION",
                Times.duration(),
                Presence.Service.DEFAULT.lateAfter(),
                "A longer wait is a problem for 'tms status' (10m).");
        http = new HttpOptions(options);
        limits = new LimitOptions(options);
        options.section("Delivery");
        replyTimeout = options.value(
                "--reply-timeout", "SECONDS", Times.seconds(), null, "The wait after each try to send (about 19).");
        retries = RetryOptions.retries(options);
        station = new StationOptions(options);
        output = new OutputOptions(options, true);
        history = new HistoryOptions(options, station.link.state);
    }

    private static void describe(Options options) {
        options.synopsis("[OPTIONS]")
                .describe(
                        "It listens on ports 4007 and 5016, acknowledges a text once it has written it out, sends the outbox and escalates questions."
                                + " The server options would take radios away from a dispatch server.")
                .usual(
                        "--exec",
                        "--reply",
                        "--http",
                        "--http-token-file",
                        "--on-question",
                        "--history",
                        "--sim",
                        "--json")
                .examples(
                        "tms listen",
                        "tms listen --json --from 100-120 >> texts.jsonl",
                        "tms listen --exec ./menu.sh --reply",
                        "tms listen --http 8080 --http-token-file token");
    }

    @Override
    public Tolerance tolerance() {
        return Tolerance.GOES_ON;
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        LiveContacts liveContacts = station.link.fleet.liveContacts(context);
        Contacts contacts = liveContacts.get();
        station.link.checkListening();
        LinkConfig linkConfig = station.linkConfig(context, contacts);
        LinkOptions.refuseOnHotspot(linkConfig, positions);
        ListenerRules rules = rules(contacts, linkConfig.network());
        SendPolicy policy =
                station.policy(replyTimeout.given(), RetryOptions.retries(retries, linkConfig, false), true);
        SharedLink link = station.storingLink(forListening(linkConfig), context);
        var delivery = new DeliverySettings(DeliverySettings.Work.ALL, policy, history.retention(context));
        var service = new TextService(new TextService.Setup(
                link,
                rules,
                limits.composer(station.capacityPlus.get(), context),
                delivery,
                liveContacts,
                new ServicePrinter(
                        printer,
                        liveContacts,
                        context.terminal().showsResults() && context.terminal().isInteractive()),
                history.configuredAge(),
                lateAfter.get(),
                foldAfter.get(),
                frontend(context, link, delivery, liveContacts),
                options.configuration().mistakes()));
        SimulationConsole console = station.sim.get()
                ? SimulationConsole.open(requireNonNull(link.folder()), context, printer, liveContacts)
                : null;
        try (console) {
            boolean hasCount = service.run(timeout.given(), context);
            return count.given() == null || hasCount ? Exit.OK : Exit.FAILED;
        } catch (Terminal.OutputFailed e) {
            if (context.terminal().isClosedPipe(e)) {
                // That is how 'tms listen | head' is told to end.
                PresenceFile.forgetEnded(requireNonNull(link.folder()));
            }
            throw e;
        }
    }

    /** Simulated radios chat so that there is something to hear, but not where alarms are rehearsed. */
    private LinkConfig forListening(LinkConfig linkConfig) {
        if (linkConfig instanceof SimConfig sim) {
            return sim.with(http.address() == null ? SimConfig.People.CHAT : SimConfig.People.PLAYED_BY_USER);
        }
        return linkConfig;
    }

    private @Nullable Hook hook(Option<String> command) {
        try {
            return command.given() == null
                    ? null
                    : new ProgramHook(command.get(), execTimeout.get(), station.link.state.forHooks());
        } catch (BadInputException e) {
            command.reject(e);
            return null;
        }
    }

    /** Returns null without {@code --http}, and then none of its classes is loaded. */
    private TextService.@Nullable Frontend frontend(
            Context context, SharedLink link, DeliverySettings delivery, LiveContacts contacts) throws IOException {
        if (http.isLeftToRealService()) {
            context.note(
                    "[sim] The HTTP port of the configuration is left to the real service. To rehearse alarms, add --http PORT.");
        }
        InetSocketAddress address = http.address();
        if (address == null) {
            return null;
        }
        StateFolder folder = requireNonNull(link.folder());
        Token token = http.token(context);
        Via via = RetryOptions.via(http.port, link.config());
        SendPolicy policy =
                station.policy(replyTimeout.given(), RetryOptions.retries(retries, link.config(), true), true);
        Draft blank = Draft.of("", "", http.format.get());
        Draft draft = http.format.typed() ? blank.withChosenFormat(blank.format()) : blank;
        Sqlite.warmUp();
        Configuration configuration = options.configuration();
        var composing = new ApiSettings.Composing(
                limits.limits(station.capacityPlus.get()),
                draft,
                via,
                policy,
                QuestionDefaults.read(configuration),
                http.coolDown.get(),
                configuration.templates());
        return (service, notices) -> AlarmApi.serve(
                address,
                token,
                new ApiSettings(folder, link.config(), contacts, delivery.history(), composing, service, notices));
    }

    private ListenerRules rules(Contacts contacts, Network network) {
        Set<Target> senders = Set.of();
        if (from.given() != null) {
            try {
                senders = Targets.senders(Targets.parse(from.get(), contacts), network);
            } catch (BadInputException e) {
                from.reject(e);
            }
        }

        long limit = count.given() == null ? Long.MAX_VALUE : count.get();
        return new ListenerRules(
                senders, limit, hook(exec), hook(onQuestion), maxReplies.get(), features(), capability());
    }

    private Availability.Capability capability() {
        if (!announce.get()) {
            Option.refuse("means nothing without --announce", capability);
        }
        return requireNonNullElse(capability.given(), ListenerRules.usualCapability(features()));
    }

    private Set<ListenerRules.Feature> features() {
        Set<ListenerRules.Feature> features = EnumSet.noneOf(ListenerRules.Feature.class);
        if (!noAck.get()) {
            features.add(ListenerRules.Feature.ACKNOWLEDGE);
        }
        if (positions.get()) {
            features.add(ListenerRules.Feature.POSITIONS);
        }
        if (reply.get() && exec.given() == null) {
            reply.reject(new BadInputException("--reply sends what a program prints; name the program with --exec"));
        }
        if (reply.get()) {
            features.add(ListenerRules.Feature.REPLY);
        }
        if (ars.get() || announce.get()) {
            features.add(ListenerRules.Feature.ARS);
        }
        if (announce.get()) {
            features.add(ListenerRules.Feature.ANNOUNCE);
        }
        if (relay.get()) {
            features.add(ListenerRules.Feature.RELAY);
        }
        return features;
    }
}
