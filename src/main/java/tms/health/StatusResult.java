package tms.health;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import tms.alarm.Question;
import tms.link.LinkState;
import tms.message.Contacts;
import tms.outbox.QueuedText;
import tms.protocol.Target;
import tms.station.cache.LastHeardStore;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.system.Trouble;
import tms.terminal.JsonLine;
import tms.terminal.JsonObject;
import tms.terminal.Palette;
import tms.terminal.Result;

/** What {@code status} prints: the verdict first, and all on one screen. */
public record StatusResult(Status status, Contacts contacts, boolean simulated) implements Result {
    private static final int SHOWN_PROBLEMS = 4;
    private static final int LONGEST_TEXT = 40;

    @Override
    public void write(JsonLine row) {
        OutboxSummary outbox = status.outbox();
        row.put("healthy", status.isHealthy());
        row.put("service", !status.services().isEmpty());
        row.put("simulated", simulated ? true : null);
        row.put(
                "links",
                links().stream()
                        .map(link -> (JsonObject) object -> object.put("link", link.name())
                                .put("up", link.isUp())
                                .putText("error", link.outage()))
                        .toList());
        row.put("waiting", outbox.waiting());
        row.put("oldest_seconds", outbox.oldest().toSeconds());
        row.put("questions", outbox.openQuestions());
        row.put(
                "silences",
                outbox.silences().stream()
                        .map(silence -> (JsonObject)
                                object -> object.put("words", silence.words()).putTime("until", silence.until()))
                        .toList());
        row.putTime(
                "last_sent",
                outbox.lastSent() == null ? null : outbox.lastSent().times().finished());
        row.putTime(
                "last_heard",
                status.lastHeard() == null ? null : status.lastHeard().time());
        row.put("store", status.folder().toString());
        row.put("problems", status.problems().stream().map(StatusResult::asJson).toList());
    }

    private static JsonObject asJson(Finding problem) {
        return object -> object.put("kind", problem.check())
                .put("message", problem.detail())
                .put("fix", problem.fix());
    }

    private List<LinkState> links() {
        return status.services().stream()
                .flatMap(service -> service.links().stream())
                .distinct()
                .toList();
    }

    @Override
    public String plain(Palette palette) {
        List<String> lines = new ArrayList<>();
        List<Finding> problems = status.problems();
        String verdict = problems.isEmpty() ? "All is well." : Wording.count(problems.size(), "problem") + ":";
        lines.add((simulated ? "[sim] " : "") + palette.paint(verdict, problems.isEmpty()));
        for (Finding problem : problems.subList(0, Math.min(problems.size(), SHOWN_PROBLEMS))) {
            lines.add("- " + SafeText.line(problem.detail()));
            lines.add("  To do: " + SafeText.line(requireNonNull(problem.fix())));
        }
        if (problems.size() > SHOWN_PROBLEMS) {
            lines.add("- and more, which --json lists");
        }
        lines.add("");
        String pids =
                status.services().stream().map(service -> "" + service.pid()).collect(Collectors.joining(", "));
        lines.add(row("Service", pids.isEmpty() ? "none is running" : "running (pid " + pids + ")"));
        links().forEach(link ->
                lines.add(row("Link", link.name() + (link.isUp() ? " is up" : " is down: " + link.outage()))));
        addOutbox(lines);
        LastHeardStore.LastHeard heard = status.lastHeard();
        lines.add(row(
                "Last heard",
                heard == null ? "no radio yet" : Wording.time(heard.time()) + "  " + party(heard.radio())));
        lines.add(row("Store", status.folder().toString()));
        return String.join("\n", lines);
    }

    private void addOutbox(List<String> lines) {
        OutboxSummary outbox = status.outbox();
        lines.add(row(
                "Waiting",
                outbox.waiting() == 0
                        ? "nothing"
                        : Wording.count(outbox.waiting(), "text") + ", the oldest for "
                                + Wording.duration(outbox.oldest())));
        outbox.lines()
                .forEach(line -> lines.add(
                        row("", line.count() + " for " + party(line.first().to()) + ": " + reason(line.first()))));
        lines.add(row("Questions", outbox.openQuestions() == 0 ? "none open" : outbox.openQuestions() + " open"));
        outbox.questions()
                .forEach(question -> lines.add(
                        row("", "#" + question.number() + " " + progress(question) + ": " + brief(question.text()))));
        outbox.silences()
                .forEach(silence ->
                        lines.add(row("Silenced", "'" + silence.words() + "' until " + Wording.time(silence.until()))));
        QueuedText sent = outbox.lastSent();
        lines.add(row(
                "Last sent",
                sent == null
                        ? "nothing from the outbox yet"
                        : Wording.time(requireNonNull(sent.times().finished())) + "  " + party(sent.to()) + "  "
                                + sent.status().key()));
    }

    private String progress(Question question) {
        if (question.isRollCall()) {
            return "roll call of " + question.targets().size();
        }
        return question.isSilenced() ? "silenced" : "asking " + party(question.turn());
    }

    private String reason(QueuedText text) {
        if (status.has(Trouble.NO_SENDER)) {
            return "nothing runs to send it";
        }
        if (text.error() != null) {
            return text.error();
        }
        if (text.tries() > 0) {
            return "no acknowledgement after " + text.tries() + (text.tries() == 1 ? " try" : " tries");
        }
        return status.has(Trouble.LINK_DOWN) ? "the link is down" : "not tried yet";
    }

    private static String brief(String text) {
        return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "...";
    }

    private String party(Target target) {
        return Wording.party(target, contacts.name(target));
    }

    private static String row(String label, String value) {
        return Wording.pad(label, 12) + SafeText.line(value);
    }
}
