package tms.alarm;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.outbox.QueuedText;
import tms.outbox.TextKind;
import tms.protocol.Target;

/** One alarm's story: its question's steps, and what became of each of its texts, in the order of time. */
public record Story(Question question, List<Line> lines) {
    /**
     * One thing that happened. It is a step, or else the outcome of a text.
     *
     * @param name see {@link QuestionStep#name}
     */
    public record Line(
            Instant time,
            @Nullable String name,
            @Nullable QuestionStep step,
            @Nullable QueuedText text) {}

    public static Story of(Questions store, Question question) throws IOException {
        List<Line> lines = new ArrayList<>();
        Map<Target, @Nullable String> names = new HashMap<>();
        for (QuestionStep step : store.stepsOf(question.id(), 0)) {
            names.put(step.target(), step.name());
            if (step.kind() != QuestionStep.Kind.TRIED) {
                lines.add(new Line(step.time(), step.name(), step, null));
            }
        }
        for (QueuedText text : store.textsOf(question.id())) {
            boolean hasOwnStep =
                    text.kind() == TextKind.QUESTION && text.status().succeeded();
            if (!hasOwnStep) {
                lines.add(new Line(
                        requireNonNullElse(text.times().finished(), text.times().queued()),
                        names.get(text.to()),
                        null,
                        text));
            }
        }
        lines.sort(Comparator.comparing(Line::time));
        return new Story(question, lines);
    }
}
