package tms.chat;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import tms.history.HistoryOptions;
import tms.history.HistoryRecorder;
import tms.link.LinkConfig;
import tms.link.sim.SimConfig;
import tms.message.Composer;
import tms.message.LiveContacts;
import tms.option.Command;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.MessageOptions;
import tms.option.Options;
import tms.option.RetryOptions;
import tms.option.StationOptions;
import tms.sharing.DeliverySettings;
import tms.sharing.SharedLink;
import tms.station.SendPolicy;
import tms.store.Store;
import tms.strings.BadInputException;
import tms.terminal.Exit;

/** {@code tms chat}. */
public final class ChatCommand implements Command {
    private final List<String> words;
    private final RetryOptions retry;
    private final StationOptions station;
    private final MessageOptions message;
    private final HistoryOptions history;

    public ChatCommand(Options options) {
        options.synopsis("[OPTIONS] [TARGETS]")
                .describe(
                        "Each line goes to the party in the prompt. '@NAME words' turns to another, and /help has the rest.")
                .usual("--contacts", "--history", "--sim")
                .examples("tms chat 1234", "tms chat --sim tg:9");
        words = options.words("TARGETS", List.of());
        retry = new RetryOptions(options);
        station = new StationOptions(options);
        message = new MessageOptions(options);
        options.section("Output").flag("--verbose", "Log each step on standard error.", "-v");
        history = new HistoryOptions(options, station.link.state);
    }

    @Override
    public int run(Context context) throws IOException {
        if (!context.terminal().isTyped() || !context.terminal().showsResults()) {
            throw new BadInputException("chat needs a terminal; in a script, use 'tms send --lines' and 'tms listen'");
        } else if (retry.dryRun.get()) {
            throw new BadInputException("chat has no dry run; try it with --sim");
        }
        try (var screen = new Screen(context)) {
            chat(screen, screen.context());
        }
        return Exit.OK;
    }

    /** All that is printed through this context appears above the prompt. */
    private void chat(Screen screen, Context context) throws IOException {
        LiveContacts contacts = station.link.fleet.liveContacts(context);
        Addressee first = words.isEmpty() ? null : Addressee.of(String.join(" ", words), contacts.get());
        LinkConfig config = station.linkConfig(context, contacts.get());
        LinkOptions.refuseOnHotspot(config, message.service);
        SharedLink link = station.storingLink(
                config instanceof SimConfig sim ? sim.with(SimConfig.People.PLAYED_BY_USER) : config, context);

        Composer composer = message.limits.composer(station.capacityPlus.get(), context);
        Conversation.Writer writer = (targets, text) -> {
            config.guard(targets);
            return retry.requestFactory(
                            station, config, station.fleet(context, contacts.get()), RetryOptions.Use.STREAM)
                    .texts(targets, message.draft(text), composer, null);
        };
        if (first != null) {
            writer.write(first.targets(), "?"); // so that a fault of the targets shows before a line is typed
        }

        SendPolicy policy = station.policy(retry.timeout.given(), RetryOptions.DEFAULT_RETRIES, true);
        var delivery = new DeliverySettings(DeliverySettings.Work.QUESTIONS, policy, history.retention(context));
        try (var store = new Store(requireNonNull(link.folder()), config);
                HistoryRecorder recorder = history.recorder(link, context);
                var run = new ChatRun(link, store, screen, contacts, context)) {
            var commands = new SlashCommands(store, config, contacts, context);
            var conversation =
                    new Conversation(screen, contacts, commands, writer, messages -> run.send(messages, recorder));
            run.start(delivery);
            context.note("Type a text, or @NAME and a text. /help has more, and Ctrl-D leaves.");
            if (station.sim.get()) {
                context.note("[sim] To write from a radio, in another window: tms sim say RADIO TEXT");
            }
            run.follow(() -> conversation.hold(first));
        }
    }
}
