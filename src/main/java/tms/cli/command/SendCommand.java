package tms.cli.command;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import tms.cli.option.Context;
import tms.cli.option.LinkOptions;
import tms.cli.option.MessageOptions;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.RetryOptions;
import tms.cli.option.StationOptions;
import tms.cli.option.TextSources;
import tms.cli.option.Values;
import tms.cli.output.AcceptedResult;
import tms.cli.output.Exit;
import tms.cli.output.Printer;
import tms.cli.output.Report;
import tms.delivery.Batch;
import tms.delivery.Delivery;
import tms.delivery.LineFeed;
import tms.delivery.OutgoingMessage;
import tms.link.LinkConfig;
import tms.message.Contacts;
import tms.outbox.Queueing;
import tms.protocol.Service;
import tms.strings.BadInputException;
import tms.system.Platform;

/** {@code tms send}. */
public final class SendCommand implements Command {
    private final TextSources sources;
    private final Option<Boolean> queue;
    private final Option<Duration> expires;
    private final MessageOptions message;
    private final RetryOptions retry;
    private final StationOptions station;
    private final OutputOptions output;

    public SendCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS [TEXT...]", "[OPTIONS] --file FILE [TEXT...]", "[OPTIONS] --lines TARGETS")
                .describe(
                        "TARGETS are 1234, tg:9, pc:1234, bt:1234, an IP address, a range such as 100-120 or a contact's name,"
                                + " between commas. With no TEXT, or -, the text is standard input.")
                .examples(
                        "tms send 1234 \"Gate 4 open\"",
                        "tms send 100-120,tg:9 \"Muster at 6\"",
                        "tms send --queue 1234 \"Pump 3 stopped\"",
                        "tms send --json --file shift.csv > run.jsonl",
                        "tms send --file run.jsonl   # again, for those that did not get it");
        sources = new TextSources(options);
        queue = options.section("Delivery").flag("--queue", "Put it in the outbox, to wait for its radio.");
        expires = options.value(
                "--expires",
                "DURATION",
                Values.seconds(),
                Duration.ofHours(24),
                "How long it may wait there: 90s, 30m, 8h, 2d (24h).");
        retry = new RetryOptions(options);
        station = new StationOptions(options);
        message = new MessageOptions(options, 31, "the next");
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = station.link.fleet.contacts(context);
        LinkConfig linkConfig = station.linkConfig(context, contacts);
        LinkOptions.refuseOnHotspot(linkConfig, message.service);
        if (Platform.current() == Platform.WINDOWS && message.service.get() != Service.NORMAL) {
            context.warn("Windows may ignore --service, and send the text as a normal one");
        }
        if (queue.get() && station.sim.get()) {
            throw new BadInputException("--sim remembers nothing, so it has no outbox; try --queue with --cai 127");
        } else if (!queue.get()) {
            Option.refuse("means nothing without --queue", expires);
        }
        TextSources.Texts texts = sources.read(
                context,
                contacts,
                message,
                message.limits.composer(station.capacityPlus.get(), context),
                retry.requestFactory(station, linkConfig, sources.isStream()));
        List<OutgoingMessage> messages = texts.messages();
        var report = new Report(context.terminal(), printer, contacts, texts.stream() == null ? messages.size() : 0);
        LineFeed feed = texts.stream() == null
                ? null
                : new LineFeed(texts.stream(), report.outcomes, context.terminal()::error);
        int code = Exit.OK;
        if (retry.dryRun.get() && feed != null) {
            code = feed.rehearse() ? Exit.OK : Exit.FAILED;
        } else if (retry.dryRun.get()) {
            context.note(new Batch(messages, linkConfig, report.outcomes).rehearse());
        } else if (queue.get()) {
            try (var queueing = new Queueing(
                    station.link.state.folder(context),
                    linkConfig,
                    expires.get(),
                    context,
                    (queued, id) -> printer.report(new AcceptedResult(
                            queued, contacts.name(queued.request().to()), id)))) {
                if (texts.stream() == null) {
                    queueing.add(messages);
                } else if (!queueing.add(texts.stream(), context.terminal()::error)) {
                    code = Exit.FAILED;
                }
            }
        } else {
            var delivery = new Delivery(station.sharedLink(linkConfig, context), context);
            code = report.finish(
                    linkConfig,
                    sources.isList() || messages.size() > 1,
                    feed == null ? delivery.send(messages, report.outcomes) : delivery.send(messages, feed));
        }
        printer.finish();
        if (texts.shortfall() != null) {
            context.terminal().error(texts.shortfall());
            return Exit.FAILED;
        }
        return code;
    }

    @Override
    public int whenOutputCloses() {
        return retry.dryRun.get() ? Exit.OK : Exit.FAILED;
    }
}
