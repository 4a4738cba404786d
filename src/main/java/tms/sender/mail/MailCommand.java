package tms.sender.mail;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import tms.alarm.Alarm;
import tms.alarm.AlarmOptions;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmTargets;
import tms.alarm.NewQuestion;
import tms.alarm.Preview;
import tms.alarm.QuestionDefaults;
import tms.alarm.QuestionOptions;
import tms.alarm.QueueReport;
import tms.alarm.Queueing;
import tms.history.HistoryOptions;
import tms.link.LinkConfig;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Format;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Configuration;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.MessageOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.RetryOptions;
import tms.option.StationOptions;
import tms.option.Values;
import tms.outbox.OutboxAdvice;
import tms.outbox.OutboxFullException;
import tms.outbox.QueueOptions;
import tms.request.Batch;
import tms.request.Report;
import tms.request.RequestFactory;
import tms.sender.AlarmReader;
import tms.strings.BadInputException;
import tms.system.StateFolder;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms mail}. */
public final class MailCommand implements Command {
    private final List<String> words;
    private final Option<Boolean> subjectOnly;
    private final Option<String> template;
    private final QuestionOptions question;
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
                .usual("--ask", "--subject-only", "--template", "--key", "--sim", "--dry-run")
                .examples("tms mail 1234 < alarm.eml", "tms mail --state /var/lib/tms --subject-only tg-9");
        words = options.words("TARGETS", List.of());
        subjectOnly = options.section("Mail").flag("--subject-only", "Take only the subject.");
        template = options.value(
                "--template", "NAME", Values.text(), null, "Shape it by template.NAME in the configuration.");
        question = new QuestionOptions(options, "--ask", "Make it a question, with this time for each target.");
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

        Printer printer = output.printer(context);
        Contacts contacts = contacts(context);
        LinkConfig linkConfig = linkConfig(context, contacts);
        LinkOptions.refuseOnHotspot(linkConfig, message.service);
        RequestFactory requests =
                retry.requestFactory(station, linkConfig, station.fleet(context, contacts), RetryOptions.Use.STORED);

        AlarmTargets targets;
        try {
            targets = AlarmTargets.parse(words, contacts);
            requests.texts(targets.list(), Draft.of("?", "", Format.MOTOROLA), composer(context), null);
        } catch (BadInputException e) {
            return refuse(context, e, e instanceof Targets.TooManyException ? MailExit.USAGE : MailExit.UNKNOWN_TARGET);
        }
        AlarmOrder.Settings settings = settings(context, requests);
        AlarmReader.Reading reading;
        try {
            Mail mail = readMail(context);
            if (mail.headers().isAutomaticAnswer()) {
                context.note("tms: this is a bounce or an automatic reply, and no alarm; nothing was queued");
                return Exit.OK;
            }
            reading = mail.toAlarm(
                    new AlarmReader(context.configuration().templates(), context::warn),
                    subjectOnly.get(),
                    template.given(),
                    Instant.now());
        } catch (BadInputException e) {
            return refuse(context, e, MailExit.BAD_MAIL);
        }
        var order = new AlarmOrder(alarm.applyTo(reading.alarm()), targets, settings);
        if (retry.dryRun.get()) {
            var report = new Report(
                    context.terminal(), printer, contacts, order.preview().size());
            var preview = new Preview(order, reading.shape());
            context.note(preview.plain());
            report.extendRows(preview::around);
            return Exit.of(new Batch(order.preview(), linkConfig, report.outcomes).dryRun(context));
        }
        return queue(order, linkConfig, context, new QueueReport(printer, contacts));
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

    private static Mail readMail(Context context) throws IOException {
        context.sayIfWaitingForTerminal("a mail");
        return MailReader.read(context.in());
    }

    private AlarmOrder.Settings settings(Context context, RequestFactory requests) throws IOException {
        QueueOptions queue = alarm.queueOptions(history.retention(context));
        NewQuestion.Rules rules = null;
        if (question.hasWait()) {
            QuestionDefaults defaults = questionDefaults(context);
            rules = question.rules(defaults.rules());
            queue = new QueueOptions(
                    alarm.hasLife() ? queue.life() : defaults.life(),
                    null,
                    queue.stamped(),
                    queue.history(),
                    queue.coolDown());
        }
        return new AlarmOrder.Settings(
                message.draft(""), composer(context).with(alarm.changes(true)), requests, queue, rules);
    }

    private static QuestionDefaults questionDefaults(Context context) throws IOException {
        try {
            return QuestionDefaults.read(context.configuration());
        } catch (BadInputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private int queue(AlarmOrder order, LinkConfig linkConfig, Context context, QueueReport report) throws IOException {
        StateFolder folder = station.link.state.folder(context);
        if (!station.link.state.isNamed() && !station.sim.get()) {
            new OutboxAdvice(folder, context.serviceFolder()).refuseInPlaceOfService();
        }
        try (Queueing queueing = Queueing.open(station, linkConfig, context, report)) {
            queueing.add(order);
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
