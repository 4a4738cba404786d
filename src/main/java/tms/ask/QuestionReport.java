package tms.ask;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tms.alarm.Question;
import tms.alarm.QuestionResult;
import tms.alarm.Questions;
import tms.history.HistoryFilter;
import tms.message.Contacts;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.Times;
import tms.store.Store;
import tms.strings.Wording;
import tms.system.StateFolder;
import tms.terminal.CsvOutput;
import tms.terminal.Printer;

/** {@code tms ask --list}: the questions, who answered each, and how soon. */
final class QuestionReport {
    private final Option<Boolean> list;
    private final Option<Boolean> all;
    private final Option<Instant> since;
    private final Option<Instant> until;
    private final Option<Boolean> csv;

    QuestionReport(Options options) {
        Clock clock = Clock.system(ZoneId.systemDefault());
        options.section("Report");
        list = options.flag("--list", "List the open questions.");
        all = options.flag("--all", "Also list those that have ended.");
        since = options.value(
                "--since", "WHEN", Times.since(clock), Instant.EPOCH, "List all from then on: 8h, today, 2026-03-01.");
        until = options.value(
                "--until", "WHEN", Times.until(clock), HistoryFilter.NO_END, "List all before this time.");
        csv = options.flag("--csv", "Print the list as CSV, for a spreadsheet.");
    }

    boolean isWanted() {
        return list.get() || all.typed() || since.typed() || until.typed() || csv.typed();
    }

    void refuse(String reason) {
        Option.refuse(reason, list, all, since, until, csv);
    }

    /** Whoever names a period wants a report, and so the questions that have ended too. */
    void print(StateFolder folder, Contacts contacts, OutputOptions output, Context context) throws IOException {
        boolean withEnded = all.get() || since.typed() || until.typed();
        Printer printer = output.printer(context);
        var totals = new Totals();
        Consumer<Question> sink =
                question -> printer.list(new QuestionResult(question, contacts, QuestionResult.Kind.ROW));
        if (csv.get()) {
            output.refuseJson("--csv");
            var table = new CsvOutput(
                    context.terminal(),
                    "number",
                    "raised",
                    "text",
                    "status",
                    "by",
                    "answer",
                    "seconds",
                    "resolved",
                    "targets",
                    "key");
            sink = question -> write(table, question, contacts);
        }
        try (var store = new Store(folder, null)) {
            new Questions(store).list(withEnded, since.get(), until.get(), sink.andThen(totals::add));
        }
        if (!csv.get()) {
            printer.endList(
                    withEnded ? "There is no question." : "No question is open. --all shows the ended ones too.");
        }
        if (totals.count > 0
                && !csv.get()
                && printer.form() == Printer.Form.PLAIN
                && context.terminal().showsResults()) {
            context.terminal().write(totals + "\n");
        }
    }

    private static void write(CsvOutput table, Question question, Contacts contacts) {
        Question.Answer answer = question.answer();
        Question.Times times = question.times();
        table.write(
                Integer.toString(question.number()),
                Wording.time(times.asked()),
                question.text(),
                Wording.key(question.status()),
                answer == null ? "" : answer.by(contacts),
                answer == null ? "" : answer.text(),
                answer == null ? "" : String.valueOf(QuestionResult.seconds(times.elapsed())),
                times.resolved() == null ? "" : Wording.time(times.resolved()),
                question.targetList(),
                requireNonNullElse(question.key(), ""));
    }

    private static final class Totals {
        private final List<Duration> answerTimes = new ArrayList<>();
        private int count;
        private int unanswered;

        void add(Question question) {
            count++;
            if (question.status() == Question.Status.UNANSWERED) {
                unanswered++;
            } else if (question.status() == Question.Status.ANSWERED) {
                answerTimes.add(requireNonNull(question.times().elapsed()));
            }
        }

        @Override
        public String toString() {
            String counts = Wording.count(count, "question") + ", " + unanswered + " unanswered";
            if (answerTimes.isEmpty()) {
                return counts + ".";
            }
            List<Duration> sorted = answerTimes.stream().sorted().toList();
            Duration median = sorted.get(sorted.size() / 2)
                    .plus(sorted.get((sorted.size() - 1) / 2))
                    .dividedBy(2);
            return counts + ". Time to answer: median " + Wording.duration(median) + ", longest "
                    + Wording.duration(sorted.get(sorted.size() - 1)) + ".";
        }
    }
}
