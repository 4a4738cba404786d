package tms.ask;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import tms.alarm.Question;
import tms.alarm.QuestionResult;
import tms.alarm.QuestionStep;
import tms.alarm.RollCall;
import tms.alarm.StoryResult;
import tms.listen.Received;
import tms.message.Contacts;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Printer;
import tms.terminal.TableRow;
import tms.terminal.Terminal;

/** Shows a roll call: other words at once, a tally while it runs, and at the end each person, those who need help first. */
final class RollCallPrinter implements AskRun.Progress {
    private static final Set<QuestionStep.Kind> SHOWN = EnumSet.of(
            QuestionStep.Kind.ASKING,
            QuestionStep.Kind.CALLING,
            QuestionStep.Kind.REPLIED,
            QuestionStep.Kind.CHANGED,
            QuestionStep.Kind.RESOLVED);
    private static final List<RollCall.Standing> BY_CONCERN = List.of(
            RollCall.Standing.REPLIED,
            RollCall.Standing.UNREACHED,
            RollCall.Standing.UNANSWERED,
            RollCall.Standing.ANSWERED);

    /** The line of the tally must not wrap on a screen of the usual width. */
    private static final int LONGEST_TALLY = 78;

    private final Terminal terminal;
    private final Printer printer;
    private final Contacts contacts;
    private final String cancelCommand;
    private List<RollCall.Member> members = List.of();

    RollCallPrinter(Terminal terminal, Printer printer, Contacts contacts, String cancelCommand) {
        this.terminal = terminal;
        this.printer = printer;
        this.contacts = contacts;
        this.cancelCommand = cancelCommand;
    }

    @Override
    public void step(Question question, QuestionStep step) {
        if (SHOWN.contains(step.kind())) {
            terminal.note(Wording.time(step.time()) + "  " + StoryResult.describe(question, step, contacts));
        }
    }

    @Override
    public void otherText(Received text) {
        terminal.note(Wording.time(Instant.now()) + "  " + Wording.party(text.from(), contacts.name(text.from()))
                + " is not counted, and writes: " + SafeText.line(text.body()));
    }

    @Override
    public void tally(List<RollCall.Member> latest) {
        members = latest;
        String missing = members.stream()
                .filter(member -> member.standing().compareTo(RollCall.Standing.REPLIED) < 0)
                .map(member -> SafeText.line(
                        requireNonNullElse(member.name(), member.radio().toString())))
                .collect(Collectors.joining(", "));
        String line = counts() + (missing.isEmpty() ? "" : "; missing: " + missing);
        terminal.status(line.length() <= LONGEST_TALLY ? line : line.substring(0, LONGEST_TALLY - 3) + "...");
    }

    private String counts() {
        long replied = count(RollCall.Standing.REPLIED);
        return (replied == 0 ? "" : replied + " with other words, ") + count(RollCall.Standing.ANSWERED) + " of "
                + members.size() + " answered";
    }

    private long count(RollCall.Standing standing) {
        return members.stream().filter(member -> member.standing() == standing).count();
    }

    @Override
    public void finish(Question question) {
        terminal.status("");
        members.stream()
                .sorted(Comparator.comparing(member -> BY_CONCERN.indexOf(member.standing())))
                .forEach(member -> printer.list(new MemberResult(question, member)));
        printer.endList("");
        terminal.note("Roll call #" + question.number() + ": " + counts() + ".");
        if (question.isOpen()) {
            terminal.note(AskPrinter.withoutAnswer(question, cancelCommand));
        }
    }

    private record MemberResult(Question question, RollCall.Member member) implements TableRow {
        @Override
        public void write(JsonLine row) {
            row.put("id", question.id());
            row.put("number", question.number());
            row.put("target", member.radio().toString());
            row.putId("to", member.radio());
            row.put("name", member.name());
            row.put("status", Wording.key(member.standing()));
            row.put("answer", member.words());
            row.put("seconds", QuestionResult.seconds(member.elapsed()));
        }

        @Override
        public List<String> cells(Palette palette) {
            return List.of(
                    Wording.party(member.radio(), member.name()),
                    palette.paint(Wording.key(member.standing()), member.standing() == RollCall.Standing.ANSWERED),
                    member.elapsed() == null ? "" : Wording.duration(member.elapsed()),
                    SafeText.line(requireNonNullElse(member.words(), "")));
        }
    }
}
