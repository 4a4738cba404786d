package tms.ask;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import tms.alarm.Alarm;
import tms.alarm.AlarmOptions;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmSettings;
import tms.alarm.AlarmTargets;
import tms.alarm.Expectation;
import tms.alarm.Intake;
import tms.alarm.NewQuestion;
import tms.alarm.Question;
import tms.alarm.QuestionDefaults;
import tms.alarm.QuestionOptions;
import tms.alarm.QuestionResult;
import tms.alarm.Questions;
import tms.alarm.QueueReport;
import tms.alarm.Queueing;
import tms.history.HistoryOptions;
import tms.link.LinkConfig;
import tms.link.sim.SimConfig;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.MessageOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.RetryOptions;
import tms.option.StationOptions;
import tms.option.TargetFileOption;
import tms.option.Values;
import tms.outbox.QueueOptions;
import tms.protocol.Target;
import tms.request.Batch;
import tms.request.Report;
import tms.request.RequestFactory;
import tms.send.TextSources;
import tms.store.Store;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.system.StateFolder;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms ask}. */
public final class AskCommand implements Command {
    private final Options options;
    private final List<String> words;
    private final TargetFileOption file;

    private final QuestionOptions question;
    private final Option<Boolean> queue;
    private final QuestionReport report;
    private final Option<String> cancel;
    private final RetryOptions retry;
    private final StationOptions station;
    private final MessageOptions message;
    private final AlarmOptions alarm;
    private final OutputOptions output;
    private final HistoryOptions history;

    public AskCommand(Options options) {
        options.synopsis(
                        "[OPTIONS] TARGETS [TEXT...]",
                        "[OPTIONS] --file FILE [TEXT...]",
                        "--everyone [--via TALKGROUP] [OPTIONS] TARGETS [TEXT...]",
                        "--list [--all] [--since WHEN] [--until WHEN] [--csv]",
                        "--cancel NUMBER")
                .describe(
                        "It texts one target after another, in the order typed, until a person answers. It prints the answer,"
                                + " and exits 1 if there is none. Only Ctrl-C cancels the question: if the command is killed, any"
                                + " listener carries on.")
                .usual("--wait", "--rounds", "--expect", "--everyone", "--via", "--key", "--queue", "--sim", "--json")
                .examples(
                        "tms ask 101,102,tg:9 \"Pump 3 stopped\"",
                        "tms ask --queue --wait 2m --rounds 3 101,102 \"Gate 4 open\"",
                        "tms ask --everyone --via tg:9 crew \"Evacuate\"",
                        "tms ask --sim --sim-off 101 --timeout 1 101,102 \"Pump 3 stopped\"");
        this.options = options;
        words = options.words("TARGETS", List.of());
        file = new TargetFileOption(options);

        question = new QuestionOptions(options, "--wait", "The time that each target gets (5m; roll call: 2m).");
        queue = options.flag("--queue", "Leave it to a listener, and end at once.");
        cancel = options.value(
                "--cancel", "NUMBER", Values.text(), null, "End the question that radios show with this number.");
        report = new QuestionReport(options);

        retry = new RetryOptions(options);
        station = new StationOptions(options);
        message = new MessageOptions(options);
        alarm = new AlarmOptions(options, 0);
        output = new OutputOptions(options, false);
        history = new HistoryOptions(options, station.link.state);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = station.link.fleet.contacts(context);
        if (report.isWanted() || cancel.given() != null) {
            return manage(context, printer, contacts);
        }

        LinkConfig linkConfig = station.linkConfig(context, contacts);
        AlarmOrder order = order(context, contacts, linkConfig);
        if (retry.dryRun.get()) {
            return Exit.of(new Batch(
                            order.preview(), linkConfig, new Report(context.terminal(), printer, contacts, 0).outcomes)
                    .dryRun(context));
        }
        if (queue.get() || alarm.isResolved()) {
            try (Queueing queueing = new Queueing(station, linkConfig, context, new QueueReport(printer, contacts))) {
                queueing.add(order);
            }
            printer.finish();
            return Exit.OK;
        }
        String cancelCommand = "tms ask" + station.link.state.asOptions() + " --cancel";
        AskRun.Progress progress = order.isRollCall()
                ? new RollCallPrinter(context.terminal(), printer, contacts, cancelCommand)
                : new AskPrinter(context.terminal(), printer, contacts, cancelCommand);
        LinkConfig config =
                linkConfig instanceof SimConfig sim ? sim.with(SimConfig.People.ANSWER_QUESTIONS) : linkConfig;
        var run = new AskRun(station.storingLink(config, context), context, progress);
        Question result = run.run(order, history.retention(context), station.policy(null, 0, true), contacts);

        return Exit.of(result.status() == Question.Status.ANSWERED);
    }

    private AlarmOrder order(Context context, Contacts contacts, LinkConfig linkConfig) throws IOException {
        if (words.isEmpty() && !file.isGiven()) {
            throw new BadInputException("name whom to ask, as in: tms ask RADIO,RADIO \"Pump 3 stopped\"");
        }
        LinkOptions.refuseOnHotspot(linkConfig, message.service);
        station.link.checkListening();
        NewQuestion.Rules rules =
                question.rules(NewQuestion.Rules.of(Expectation.DEFAULT, QuestionDefaults.WAIT, 1), contacts);
        AlarmTargets targets = targets(context, contacts);
        Alarm raised = alarm.applyTo(Alarm.of(context.alarmText(
                file.isGiven() ? words : words.subList(1, words.size()), station.link.fleet.charset.get())));
        Composer composer = message.limits.composer(station.capacityPlus.get(), context);
        RequestFactory requests =
                retry.requestFactory(station, linkConfig, station.fleet(context, contacts), RetryOptions.Use.STORED);
        AlarmSettings settings = alarm.settings(message.draft(""), composer, requests, history.retention(context))
                .asking(rules, QueueOptions.DEFAULT_LIFE);
        return new AlarmOrder(raised, targets, settings);
    }

    private AlarmTargets targets(Context context, Contacts contacts) throws IOException {
        if (file.isGiven()) {
            TextSources.checkTextForFile(options, words, contacts);
            List<Target> listed = file.read(List.of(), contacts, context);
            return AlarmTargets.of(listed, listed.stream().map(Target::toString).collect(Collectors.joining(",")));
        }
        TextSources.checkWords(options, words, contacts);
        return AlarmTargets.of(Targets.parse(words.get(0), contacts), words.get(0));
    }

    private int manage(Context context, Printer printer, Contacts contacts) throws IOException {
        if (!words.isEmpty()) {
            throw new BadInputException(
                    "--list, --all and --cancel ask nothing; leave out " + SafeText.quote(words.get(0)));
        }

        StateFolder folder = station.link.state.folder(context);
        if (cancel.given() == null) {
            report.print(folder, contacts, output, context);
            return Exit.OK;
        }
        report.refuse("means nothing with --cancel");
        if (retry.dryRun.get()) {
            throw new BadInputException(
                    "--cancel has no dry run; 'tms ask --list' shows the open questions, and changes nothing");
        }
        try (var store = new Store(folder, station.linkConfig(context, contacts))) {
            Question ended = new Intake(store)
                    .cancelQuestion(new Questions(store)
                            .named(Questions.parseNumber(cancel.get()))
                            .id());
            printer.print(new QuestionResult(ended, contacts, QuestionResult.Kind.ROW));
            return Exit.of(ended.status() == Question.Status.CANCELLED);
        }
    }
}
