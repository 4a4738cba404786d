package tms.cli.command;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import tms.cli.option.AlarmOptions;
import tms.cli.option.Context;
import tms.cli.option.HistoryOptions;
import tms.cli.option.LinkOptions;
import tms.cli.option.MessageOptions;
import tms.cli.option.OutputOptions;
import tms.cli.option.RetryOptions;
import tms.cli.option.StationOptions;
import tms.feature.alarm.Alarm;
import tms.feature.alarm.AlarmTargets;
import tms.feature.alarm.Queueing;
import tms.feature.mail.MailReader;
import tms.feature.outbox.OutboxAdvice;
import tms.feature.outbox.OutboxFullException;
import tms.feature.send.Batch;
import tms.feature.send.OutgoingMessage;
import tms.feature.send.RequestFactory;
import tms.input.Configuration;
import tms.input.Option;
import tms.input.Options;
import tms.link.LinkConfig;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Format;
import tms.message.Targets;
import tms.output.Exit;
import tms.output.MailExit;
import tms.output.Printer;
import tms.output.outgoing.QueueReport;
import tms.output.outgoing.Report;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.system.StateFolder;

/** {@code tms mail}. */
public final class MailCommand implements Command {
    private final List<String> words;
    private final Option<Boolean> subjectOnly;
    private final RetryOptions retry;
    private final StationOptions station;
    private final MessageOptions message;
    private final AlarmOptions alarm;
    private final OutputOptions output;
    private final HistoryOptions history;

    public MailCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS...")
                .describe(
                        "It is for a mail server's alias or pipe, and queues the subject and the text of the mail on standard input."
                                + " It exits 0 when that is queued, 64 for bad usage, 65 for a mail with no text, 67 for an unknown"
                                + " target, and 75 when the server should try again.")
                .examples("tms mail 1234 < alarm.eml", "tms mail --state /var/lib/tms --subject-only tg-9");
        words = options.words("TARGETS", List.of());
        subjectOnly = options.section("Mail").flag("--subject-only", "Take only the subject.");
        retry = new RetryOptions(options);
        station = new StationOptions(options);
        message = new MessageOptions(options);
        alarm = new AlarmOptions(options, Alarm.DEFAULT_MAX_PARTS);
        output = new OutputOptions(options, true);
        history = new HistoryOptions(options, station.link.state);
    }

    /** A mistake in the configuration is a fault of this machine, for which no mail should bounce. */
    @Override
    public void configure(Options options, Set<String> commands, Context context) throws IOException {
        options.resolve(Configuration.NONE);
        try {
            Command.super.configure(options, commands, context);
        } catch (BadInputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public int run(Context context) throws IOException {
        if (words.isEmpty()) {
            throw new BadInputException("name a target, as in: tms mail RADIO < alarm.eml");
        }
        Option.refuse("remembers nothing, so it has no outbox", station.sim);
        Printer printer = output.printer(context);
        Contacts contacts = contacts(context);
        LinkConfig linkConfig = linkConfig(context, contacts);
        LinkOptions.refuseOnHotspot(linkConfig, message.service);
        RequestFactory requests =
                retry.requestFactory(station, linkConfig, station.fleet(context, contacts), RetryOptions.Use.STORED);

        List<Target> targets;
        try {
            targets = AlarmTargets.parse(words, contacts);
            requests.texts(targets, Draft.of("?", "", Format.MOTOROLA), composer(context), null);
        } catch (BadInputException e) {
            return refuse(context, e, e instanceof Targets.TooManyException ? MailExit.USAGE : MailExit.UNKNOWN_TARGET);
        }
        Draft draft;
        try {
            draft = message.draft(text(MailReader.read(context.in())));
        } catch (BadInputException e) {
            return refuse(context, e, MailExit.BAD_MAIL);
        }
        List<OutgoingMessage> messages =
                requests.texts(targets, draft, composer(context).with(alarm.changes(true)), null);
        if (retry.dryRun.get()) {
            var report = new Report(context.terminal(), printer, contacts, messages.size());
            return Exit.of(new Batch(messages, linkConfig, report.outcomes).dryRun(context));
        }
        return queue(messages, linkConfig, context, new QueueReport(printer, contacts));
    }

    private Contacts contacts(Context context) throws IOException {
        try {
            return station.link.fleet.contacts(context);
        } catch (BadInputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** A link is nearly always set in the configuration. */
    private LinkConfig linkConfig(Context context, Contacts contacts) throws IOException {
        try {
            return station.linkConfig(context, contacts);
        } catch (BadInputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private Composer composer(Context context) {
        return message.limits.composer(station.capacityPlus.get(), context);
    }

    private String text(MailReader.Mail mail) {
        String text = subjectOnly.get() ? mail.subject() : mail.text();
        if (text.isEmpty()) {
            throw new BadInputException(
                    subjectOnly.get() ? "the mail has no subject" : "the mail has no subject and no text");
        }
        return text;
    }

    private int queue(List<OutgoingMessage> messages, LinkConfig linkConfig, Context context, QueueReport report)
            throws IOException {
        StateFolder folder = station.link.state.folder(context);
        if (!station.link.state.isNamed()) {
            new OutboxAdvice(folder, context.serviceFolder()).refuseInPlaceOfService();
        }
        var settings = new Queueing.Settings(
                folder, context.serviceFolder(), linkConfig, alarm.queueOptions(history.retention(context)));
        try (var queueing = new Queueing(settings, context, report)) {
            queueing.add(messages);
        } catch (OutboxFullException e) {
            return refuse(context, e, MailExit.TRY_AGAIN);
        }
        return Exit.OK;
    }

    private static int refuse(Context context, BadInputException cause, int code) {
        context.terminal().error(String.valueOf(cause.getMessage()));
        return code;
    }
}
