package tms.alarm;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Set;
import java.util.function.BiConsumer;
import tms.store.Store;

/** The steps of all questions from now on, for whoever shows them as they happen. One thread uses it. */
public final class StepFeed {
    private final Questions questions;
    private final Set<QuestionStep.Kind> shown;

    // The time sorts out the past only at the first look. After that the steps' IDs do, since the calendar may be set.
    private Instant earliest = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    private long lastStep;

    public StepFeed(Store store, Set<QuestionStep.Kind> shown) {
        questions = new Questions(store);
        this.shown = shown;
    }

    /** Hands over the new steps of the kinds that are shown, and returns whether a question has ended. */
    public boolean readNew(BiConsumer<Question, QuestionStep> sink) throws IOException {
        boolean anyEnded = false;
        for (QuestionStep step : questions.stepsAfter(lastStep)) {
            if (!step.time().isBefore(earliest) && shown.contains(step.kind())) {
                questions.find(step.questionId()).ifPresent(question -> sink.accept(question, step));
            }
            anyEnded |= step.kind() == QuestionStep.Kind.ENDED;
            lastStep = step.id();
        }
        earliest = Instant.MIN;
        return anyEnded;
    }
}
