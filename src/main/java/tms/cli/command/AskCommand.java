package tms.cli.command;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import tms.cli.option.AlarmOptions;
import tms.cli.option.Context;
import tms.cli.option.HistoryOptions;
import tms.cli.option.LinkOptions;
import tms.cli.option.MessageOptions;
import tms.cli.option.OutputOptions;
import tms.cli.option.RetryOptions;
import tms.cli.option.StationOptions;
import tms.cli.option.TextSources;
import tms.feature.alarm.Intake;
import tms.feature.alarm.Queueing;
import tms.feature.dispatch.OutboxDispatcherFactory;
import tms.feature.listen.AskRun;
import tms.feature.question.Expectation;
import tms.feature.question.NewQuestion;
import tms.feature.question.Question;
import tms.feature.question.QuestionStore;
import tms.feature.send.Batch;
import tms.feature.send.OutgoingMessage;
import tms.input.Option;
import tms.input.Options;
import tms.input.Values;
import tms.link.LinkConfig;
import tms.link.sim.SimConfig;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.TargetWords;
import tms.message.Targets;
import tms.output.Exit;
import tms.output.Printer;
import tms.output.outgoing.AskPrinter;
import tms.output.outgoing.QuestionResult;
import tms.output.outgoing.Report;
import tms.protocol.Target;
import tms.sharing.SharedLink;
import tms.station.SendPolicy;
import tms.strings.BadInputException;
import tms.strings.Notices;
import tms.strings.SafeText;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.TemporaryFolder;

/** {@code tms ask}. */
public final class AskCommand implements Command {
    private final Options options;
    private final List<String> words;
    private final Option<Duration> wait;
    private final Option<Integer> rounds;
    private final Option<String> expect;
    private final Option<Boolean> queue;
    private final Option<Boolean> list;
    private final Option<Boolean> all;
    private final Option<Integer> cancel;
    private final RetryOptions retry;
    private final StationOptions station;
    private final MessageOptions message;
    private final AlarmOptions alarm;
    private final OutputOptions output;
    private final HistoryOptions history;

    public AskCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS [TEXT...]", "--list [--all]", "--cancel ID")
                .describe(
                        "It texts one target after another, in the order typed, until a person answers. It prints the answer,"
                                + " and exits 1 if there is none. Only Ctrl-C cancels the question: if the command is killed, any"
                                + " listener carries on.")
                .examples(
                        "tms ask 101,102,tg:9 \"Pump 3 stopped\"",
                        "tms ask --queue --wait 2m --rounds 3 101,102 \"Gate 4 open\"",
                        "tms ask --sim --sim-off 101 --timeout 1 101,102 \"Pump 3 stopped\"");
        this.options = options;
        words = options.words("TARGETS", List.of());

        options.section("Question");
        wait = options.value(
                "--wait", "DURATION", Values.seconds(), Duration.ofMinutes(5), "The time that each target gets (5m).");
        rounds = options.value("--rounds", "N", Values.number(1, 1000), 1, "How often to go through the targets (1).");
        expect = options.value(
                "--expect", "WORDS", Values.text(), "ok,yes", "The words that answer it (ok,yes), or any.");
        queue = options.flag("--queue", "Leave it to a listener, and end at once.");
        list = options.flag("--list", "List the open questions.");
        all = options.flag("--all", "Also list those ended in the last 30 days.");
        cancel = options.value(
                "--cancel", "ID", Values.number(1, Integer.MAX_VALUE), null, "End the question with this ID.");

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
        if (list.get() || all.typed() || cancel.given() != null) {
            return manage(context, printer, contacts);
        }

        LinkConfig linkConfig = station.linkConfig(context, contacts);
        NewQuestion question = question(context, contacts, linkConfig);
        if (retry.dryRun.get()) {
            return dryRun(question, linkConfig, new Report(context.terminal(), printer, contacts, 0), context);
        }
        if (queue.get()) {
            Option.refuse("remembers nothing, so it cannot leave a question to a listener", station.sim);
            var settings = new Queueing.Settings(
                    station.link.state.folder(context),
                    context.serviceFolder(),
                    linkConfig,
                    alarm.queueOptions(history.retention(context)));
            printer.print(new QuestionResult(
                    Queueing.ask(settings, question, context), contacts, QuestionResult.Kind.QUEUED));
            return Exit.OK;
        }

        var progress = new AskPrinter(context.terminal(), printer, contacts);
        Question result = ask(question, station.sharedLink(linkConfig, context), context, progress);
        progress.finish(result);
        return Exit.of(result.status() == Question.Status.ANSWERED);
    }

    private NewQuestion question(Context context, Contacts contacts, LinkConfig linkConfig) throws IOException {
        if (words.isEmpty()) {
            throw new BadInputException("name whom to ask, as in: tms ask RADIO,RADIO \"Pump 3 stopped\"");
        }
        LinkOptions.refuseOnHotspot(linkConfig, message.service);
        station.link.checkListening();
        var rules = new NewQuestion.Rules(Expectation.parse(expect.get(), expect.typed()), wait.get(), rounds.get());
        List<Target> targets = Targets.parse(words.get(0), contacts);
        TargetWords.warnOfRadiosAfterTalkgroup(words.get(0), context::warn);
        TextSources.checkWords(options, words, contacts, context);

        Draft draft = message.draft(context.text(words.subList(1, words.size())));
        Composer composer =
                message.limits.composer(station.capacityPlus.get(), context).with(alarm.changes(true));
        return retry.requestFactory(station, linkConfig, station.fleet(context, contacts), RetryOptions.Use.STORED)
                .question(targets, draft, composer, rules);
    }

    private static int dryRun(NewQuestion question, LinkConfig linkConfig, Report report, Notices notices) {
        List<OutgoingMessage> messages = question.firstRound().stream()
                .map(request -> new OutgoingMessage(request.to(), request, 0))
                .toList();
        return Exit.of(new Batch(messages, linkConfig, report.outcomes).dryRun(notices));
    }

    private Question ask(NewQuestion question, SharedLink link, Context context, AskPrinter progress)
            throws IOException {
        SendPolicy policy = station.policy(null, 0, true);
        if (link.config() instanceof SimConfig sim) {
            try (var scratch = new TemporaryFolder()) {
                var simulated = new SharedLink(
                        scratch.folder(), sim.with(SimConfig.People.ANSWER_QUESTIONS), new OutboxDispatcherFactory());
                return new AskRun(simulated, context, progress).run(question, alarm.queueOptions(null), policy);
            }
        }
        return new AskRun(link, context, progress)
                .run(question, alarm.queueOptions(history.retention(context)), policy);
    }

    private int manage(Context context, Printer printer, Contacts contacts) throws IOException {
        if (!words.isEmpty()) {
            throw new BadInputException(
                    "--list, --all and --cancel ask nothing; leave out " + SafeText.quote(words.get(0)));
        }
        Option.refuse("remembers nothing, so it has no questions", station.sim);
        StateFolder folder = station.link.state.folder(context);
        if (cancel.given() == null) {
            try (var questions = new QuestionStore(folder, MachineClock.system())) {
                questions.list(
                        all.get(),
                        question -> printer.buffer(new QuestionResult(question, contacts, QuestionResult.Kind.ROW)));
            }
            return Exit.OK;
        }
        Option.refuse("means nothing with --cancel", list, all);
        if (retry.dryRun.get()) {
            throw new BadInputException(
                    "--cancel has no dry run; 'tms ask --list' shows the open questions, and changes nothing");
        }
        try (var intake = new Intake(folder, station.linkConfig(context, contacts), MachineClock.system())) {
            Question question = intake.cancelQuestion(cancel.get());
            printer.print(new QuestionResult(question, contacts, QuestionResult.Kind.ROW));
            return Exit.of(question.status() == Question.Status.CANCELLED);
        }
    }
}
