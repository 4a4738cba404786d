package tms.feature.listen;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import tms.feature.question.QuestionStep;
import tms.feature.question.QuestionStore;
import tms.link.LinkConfig;
import tms.system.Log;
import tms.system.Worker;

/** Prints each question that ends while a listener runs, once. */
final class QuestionReporter {
    private static final Log LOG = Log.of(QuestionReporter.class);

    private final QuestionStore questions;
    private final LinkConfig config;
    private final Worker worker;
    private final ServiceLog log;
    private int pending;

    // Only the worker uses these.
    private Instant earliest = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    private long lastStep;

    /** The worker is the one that prints, so an event follows the text that caused it. Reading waits for no lock. */
    QuestionReporter(QuestionStore questions, LinkConfig config, Worker worker, ServiceLog log) {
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
        worker.submit(this::printEnded, done -> pending--, fault -> {
            pending--;
            LOG.debug("cannot read the questions: ", fault.getMessage());
        });
    }

    /**
     * The time sorts out the past only at the first look. After that the steps' IDs do, since the calendar may be set.
     */
    private boolean printEnded() throws IOException {
        for (QuestionStep step : questions.endings(config, lastStep)) {
            if (!step.time().isBefore(earliest)) {
                questions.find(step.questionId()).ifPresent(log::ended);
            }
            lastStep = step.id();
        }
        earliest = Instant.MIN;
        return true;
    }

    boolean isIdle() {
        return pending == 0;
    }
}
