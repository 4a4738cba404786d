package tms.listen;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.Set;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.alarm.QuestionStore;
import tms.link.LinkConfig;
import tms.strings.Notices;
import tms.system.Log;
import tms.system.Worker;

/** Logs each alarm that arrives or escalates while a listener runs, and prints each question that ends, once. */
final class QuestionReporter {
    private static final Log LOG = Log.of(QuestionReporter.class);

    private static final Set<QuestionStep.Kind> LOGGED = EnumSet.of(
            QuestionStep.Kind.RAISED,
            QuestionStep.Kind.ASKING,
            QuestionStep.Kind.CHANGED,
            QuestionStep.Kind.DECLINED,
            QuestionStep.Kind.SILENT,
            QuestionStep.Kind.NO_ANSWER,
            QuestionStep.Kind.ENDED,
            QuestionStep.Kind.RESOLVED);

    private final QuestionStore questions;
    private final LinkConfig config;
    private final Worker worker;
    private final ServiceLog log;
    private final Notices notices;
    private int pending;

    // Only the worker uses these.
    private Instant earliest = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    private long lastStep;

    /** The worker is the one that prints, so an event follows the text that caused it. Reading waits for no lock. */
    QuestionReporter(QuestionStore questions, LinkConfig config, Worker worker, ServiceLog log, Notices notices) {
        this.notices = notices;
        this.questions = questions;
        this.config = config;
        this.worker = worker;
        this.log = log;
    }

    void report() {
        if (pending > 1) { // one look that has not begun is enough
            return;
        }
        pending++;
        worker.submit(this::printNewSteps, done -> pending--, fault -> {
            pending--;
            LOG.debug("cannot read the questions: ", fault.getMessage());
        });
    }

    /**
     * The time sorts out the past only at the first look. After that the steps' IDs do, since the calendar may be set.
     */
    private boolean printNewSteps() throws IOException {
        for (QuestionStep step : questions.stepsOf(config, lastStep)) {
            if (!step.time().isBefore(earliest) && LOGGED.contains(step.kind())) {
                questions.find(step.questionId()).ifPresent(question -> print(question, step));
            }
            lastStep = step.id();
        }
        earliest = Instant.MIN;
        return true;
    }

    private void print(Question question, QuestionStep step) {
        notices.note(log.describeStep(question, step));
        if (step.kind() == QuestionStep.Kind.ENDED) {
            log.ended(question);
        }
    }

    boolean isIdle() {
        return pending == 0;
    }
}
