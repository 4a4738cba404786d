package tms.send;

import java.io.IOException;
import tms.alarm.Alarm;
import tms.alarm.AlarmOptions;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmSettings;
import tms.alarm.AlarmTargets;
import tms.alarm.QueueReport;
import tms.alarm.Queueing;
import tms.history.HistoryOptions;
import tms.history.HistoryRecorder;
import tms.link.LinkConfig;
import tms.message.Composer;
import tms.message.Contacts;
import tms.option.Command;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.MessageOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.RetryOptions;
import tms.option.StationOptions;
import tms.outbox.QueueOptions;
import tms.protocol.Service;
import tms.request.Batch;
import tms.request.Report;
import tms.request.RequestFactory;
import tms.request.SendRun;
import tms.sharing.SharedLink;
import tms.system.Platform;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms send}. */
public final class SendCommand implements Command {
    private final TextSources sources;
    private final Option<Boolean> queue;
    private final AlarmOptions alarm;
    private final HistoryOptions history;
    private final MessageOptions message;
    private final RetryOptions retry;
    private final StationOptions station;
    private final OutputOptions output;

    public SendCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS [TEXT...]", "[OPTIONS] --file FILE [TEXT...]", "[OPTIONS] --lines TARGETS")
                .describe(
                        "TARGETS are 1234, tg:9, pc:1234, bt:1234, an IP address, a range such as 100-120 or a contact's name,"
                                + " between commas. With no TEXT, or -, the text is standard input.")
                .usual(
                        "--file",
                        "--queue",
                        "--retries",
                        "--timeout",
                        "--format",
                        "--contacts",
                        "--sim",
                        "--dry-run",
                        "--json")
                .examples(
                        "tms send 1234 \"Gate 4 open\"",
                        "tms send 100-120,tg:9 \"Muster at 6\"",
                        "tms send --queue 1234 \"Pump 3 stopped\"",
                        "tms send --json --file shift.csv > run.jsonl",
                        "tms send --file run.jsonl   # again, for those that did not get it");
        sources = new TextSources(options);
        queue = options.section("Delivery").flag("--queue", "Put it in the outbox, to wait for its radio.");

        retry = new RetryOptions(options);
        station = new StationOptions(options);
        message = new MessageOptions(options);
        alarm = new AlarmOptions(options, 0);
        output = new OutputOptions(options, true);
        history = new HistoryOptions(options, station.link.state);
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
        if (!queue.get()) {
            alarm.refuseWithoutQueue();
        }
        Composer composer = message.limits.composer(station.capacityPlus.get(), context);
        RequestFactory requests = retry.requestFactory(station, linkConfig, station.fleet(context, contacts), use());
        AlarmSettings settings = alarm.settings(message.draft(""), composer, requests, history.retention(context));
        // Only a text that is stored gets a stamp.
        if (!queue.get()) {
            settings.stamped(false);
        }
        if (queue.get() && alarm.isResolved() && !retry.dryRun.get()) {

            AlarmTargets targets = sources.alarmTargets(contacts);
            var order = new AlarmOrder(
                    alarm.applyTo(Alarm.of(sources.alarmText(context, station.link.fleet.charset.get()))),
                    targets,
                    settings);
            try (Queueing queueing = new Queueing(station, linkConfig, context, new QueueReport(printer, contacts))) {
                queueing.add(order);
            }
            printer.finish();
            return Exit.OK;
        }
        TextSources.Texts texts = sources.read(
                context,
                contacts,
                new TextSources.Reading(station.link.fleet.charset.get(), queue.get()),
                message,
                settings.composer(),
                requests);
        int code;
        if (queue.get() && !retry.dryRun.get()) {
            code = queue(texts, settings, linkConfig, context, new QueueReport(printer, contacts));
        } else {
            int size = texts.stream() == null ? texts.messages().size() : 0;
            code = send(texts, linkConfig, contacts, context, new Report(context.terminal(), printer, contacts, size));
        }
        printer.finish();
        if (texts.incompleteRunWarning() != null) {
            context.terminal().error(texts.incompleteRunWarning());
            return Exit.FAILED;
        }
        return code;
    }

    private RetryOptions.Use use() {
        if (queue.get()) {
            return RetryOptions.Use.STORED;
        }
        return sources.isStream() ? RetryOptions.Use.STREAM : RetryOptions.Use.LIST;
    }

    private int queue(
            TextSources.Texts texts, AlarmSettings settings, LinkConfig linkConfig, Context context, QueueReport report)
            throws IOException {
        QueueOptions options = settings.queueOptions(alarm.key());

        try (Queueing queueing = new Queueing(station, linkConfig, context, report)) {
            if (texts.stream() != null) {
                return Exit.of(queueing.add(texts.stream(), options, settings.coolDown(), context.terminal()::error));
            }
            queueing.add(texts.messages(), options, settings.coolDown());
            return Exit.OK;
        }
    }

    private int send(TextSources.Texts texts, LinkConfig linkConfig, Contacts contacts, Context context, Report report)
            throws IOException {
        SendRun.Source source;
        if (texts.stream() == null) {
            source = new Batch(texts.messages(), linkConfig, report.outcomes);
        } else {
            source = new LineFeed(texts.stream(), report.outcomes, context.terminal()::error);
        }
        if (retry.dryRun.get()) {
            return Exit.of(source.dryRun(context));
        }
        MemoryBudget.forSending().take(texts.messages());
        SharedLink link = station.sharedLink(linkConfig, context);
        boolean completed;
        try (HistoryRecorder recorder = history.recorder(link, context)) {
            if (recorder != null) {
                report.outcomes.recordIn((request, outcome) -> recorder.add(request, outcome, contacts));
            }
            completed = new SendRun(link, context).send(texts.messages(), source);
        }
        if (sources.isList()) {
            report.alwaysSumUp();
        }
        return report.finish(linkConfig, completed);
    }

    @Override
    public int whenOutputCloses() {
        return retry.dryRun.get() ? Exit.OK : Exit.FAILED;
    }
}
