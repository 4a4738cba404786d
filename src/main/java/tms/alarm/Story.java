package tms.alarm;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.outbox.QueuedText;
import tms.outbox.TextKind;

/** One alarm's story: its question's steps, and what became of each of its texts, in the order of time. */
public record Story(Question question, List<Line> lines) {
    /** One thing that happened. It is a step, or else the outcome of a text. */
    public record Line(
            Instant time,
            @Nullable QuestionStep step,
            @Nullable QueuedText text) {}

    public static Story of(Questions store, Question question) throws IOException {
        List<Line> lines = new ArrayList<>();
        for (QueuedText text : store.textsOf(question.id())) {
            boolean hasOwnStep =
                    text.kind() == TextKind.QUESTION && text.status().succeeded();
            if (!hasOwnStep) {
                lines.add(new Line(
                        requireNonNullElse(text.times().finished(), text.times().queued()), null, text));
            }
        }
        List<Line> steps = new ArrayList<>();
        for (QuestionStep step : store.stepsOf(question.id(), 0)) {
            if (step.kind() != QuestionStep.Kind.TRIED) {
                steps.add(new Line(step.time(), step, null));
            }
        }
        lines.addAll(0, steps);
        lines.sort(Comparator.comparing(Line::time));
        return new Story(question, lines);
    }
}
