package tms.sender.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import tms.alarm.Alarm;
import tms.alarm.AlarmOptions;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmSettings;
import tms.alarm.AlarmTargets;
import tms.alarm.Preview;
import tms.alarm.QuestionDefaults;
import tms.alarm.QuestionOptions;
import tms.alarm.QueueReport;
import tms.alarm.Queueing;
import tms.history.HistoryOptions;
import tms.link.LinkConfig;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.LiveContacts;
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
import tms.option.Tolerance;
import tms.option.Values;
import tms.outbox.OutboxAdvice;
import tms.outbox.OutboxFullException;
import tms.request.Batch;
import tms.request.Report;
import tms.request.RequestFactory;
import tms.sender.AlarmReader;
import tms.sender.Charsets;
import tms.strings.BadInputException;
import tms.strings.TextFile;
import tms.system.StateFolder;
import tms.system.Trouble;
import tms.system.TroubleRecord;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms mail}. */
public final class MailCommand implements Command {
    private final Options options;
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
        this.options = options;
        options.forAlarms()
                .synopsis("[OPTIONS] TARGETS...")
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

    @Override
    public Tolerance tolerance() {
        return Tolerance.GOES_ON;
    }

    /** A setting that may ask for a trial stops it. That is a fault of this machine, for which no mail should bounce. */
    @Override
    public void configure(Options options, Context context) throws IOException {
        options.resolve(Configuration.NONE);
        try {
            Command.super.configure(options, context);
        } catch (BadInputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public int run(Context context) throws IOException {
        if (words.isEmpty()) {
            throw new BadInputException("name a target, as in: tms mail RADIO < alarm.eml");
        }
        try {
            return take(context);
        } catch (IOException | BadInputException e) {
            record(context, Trouble.REFUSED_ALARM, "a mail was refused: " + e.getMessage());
            throw e;
        }
    }

    private int take(Context context) throws IOException {
        Charset ofContacts = options.configuration().value("mail", "charset", TextFile::charset, UTF_8);
        LiveContacts live = station.link.fleet.liveContacts(context, ofContacts);
        Contacts contacts = live.get();

        LinkConfig linkConfig = linkConfig(context, contacts);
        LinkOptions.refuseOnHotspot(linkConfig, message.service);
        AlarmSettings settings = settings(
                context,
                contacts,
                retry.requestFactory(station, linkConfig, station.fleet(context, contacts), RetryOptions.Use.STORED));

        AlarmTargets targets;
        List<String> lost = new ArrayList<>();
        try {
            targets = AlarmTargets.certain(words, contacts, settings, lost::add);
        } catch (Targets.TooManyException e) {
            return refuse(context, e, MailExit.USAGE);
        } catch (BadInputException e) {
            // The name may be known again once the contacts are mended.
            return refuse(context, e, live.fault() == null ? MailExit.UNKNOWN_TARGET : MailExit.TRY_AGAIN);
        }

        AlarmReader.Reading reading;
        try {
            Mail mail = readMail(context);
            if (mail.headers().isAutomaticAnswer()) {
                context.note("tms: this is a bounce or an automatic reply, and no alarm; nothing was queued");
                return Exit.OK;
            }
            reading = mail.toAlarm(
                    new AlarmReader(options.configuration().templates(), context::warn),
                    subjectOnly.get(),
                    template.given(),
                    Instant.now());
        } catch (BadInputException e) {
            return refuse(context, e, MailExit.BAD_MAIL);
        }
        for (String fault : lost) {
            context.warn(fault);
            record(context, Trouble.LOST_TARGET, "of a mail, " + fault);
        }

        Printer printer = output.printer(context);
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

    /** A link that cannot be used, as for its secret, is a fault of this machine too. */
    private LinkConfig linkConfig(Context context, Contacts contacts) throws IOException {
        try {
            return station.linkConfig(context, contacts);
        } catch (BadInputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** The charset in the configuration is that of Excel's files, and not of any mail. */
    private Mail readMail(Context context) throws IOException {
        context.sayIfWaitingForTerminal("a mail");
        Option<Charset> named = station.link.fleet.charset;
        return MailReader.read(
                context.in(), named.typed() ? Charsets.named(named.get().name(), UTF_8) : UTF_8);
    }

    private AlarmSettings settings(Context context, Contacts contacts, RequestFactory requests) {
        Composer composer = message.limits.composer(station.capacityPlus.get(), context);
        AlarmSettings settings = alarm.settings(message.draft(""), composer, requests, history.retention(context));
        if (question.makeQuestion()) {
            QuestionDefaults defaults = QuestionDefaults.read(options.configuration());
            settings.asking(question.rules(defaults.rules(), contacts), defaults.life());
        }
        return settings;
    }

    private int queue(AlarmOrder order, LinkConfig linkConfig, Context context, QueueReport report) throws IOException {
        StateFolder folder = station.link.state.folder(context);
        if (!station.link.state.isNamed() && !station.sim.get()) {
            new OutboxAdvice(folder, context.serviceFolder()).refuseInPlaceOfService();
        }
        try (Queueing queueing = new Queueing(station, linkConfig, context, report)) {
            queueing.add(order);
        } catch (OutboxFullException e) {
            return refuse(context, e, MailExit.TRY_AGAIN);
        }
        return Exit.OK;
    }

    private int refuse(Context context, BadInputException cause, int code) throws IOException {
        context.terminal().error(String.valueOf(cause.getMessage()));
        record(context, Trouble.REFUSED_ALARM, "a mail was refused: " + cause.getMessage());
        return code;
    }

    /** A bounce goes to a device, which does not read it. */
    private void record(Context context, Trouble kind, String message) throws IOException {
        if (!retry.dryRun.get() && !station.sim.get()) {
            new TroubleRecord(station.link.state.folder(context)).add(kind, message);
        }
    }
}
