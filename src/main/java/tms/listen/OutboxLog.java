package tms.listen;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.alarm.Questions;
import tms.outbox.Outbox;
import tms.sharing.OutboxObserver;
import tms.store.Store;
import tms.system.Log;

/** Tells a listener's user what becomes of the outbox's texts, and of each alarm that arrives, escalates or ends. */
final class OutboxLog implements OutboxObserver {
    private static final Log LOG = Log.of(OutboxLog.class);
    private static final Set<QuestionStep.Kind> LOGGED = EnumSet.of(
            QuestionStep.Kind.RAISED,
            QuestionStep.Kind.ASKING,
            QuestionStep.Kind.CHANGED,
            QuestionStep.Kind.CALLING,
            QuestionStep.Kind.COUNTED,
            QuestionStep.Kind.REPLIED,
            QuestionStep.Kind.SILENCED,
            QuestionStep.Kind.DECLINED,
            QuestionStep.Kind.SILENT,
            QuestionStep.Kind.NO_ANSWER,
            QuestionStep.Kind.ENDED);

    private final ListenerContext context;
    private final Outbox outbox;
    private final Questions questions;
    private final Runnable questionEnded;
    private String lastFault = "";
    private int pending;

    // Only the output's thread uses these. It reads the steps too, so that an event follows the text that caused it.
    private Instant earliest = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    private long lastStep;

    OutboxLog(ListenerContext context, Store store, Runnable questionEnded) {
        this.context = context;
        this.questionEnded = questionEnded;
        outbox = new Outbox(store);
        questions = new Questions(store);
    }

    @Override
    public void settled(long textId) {
        lastFault = "";
        context.loop()
                .offload(
                        context.output(),
                        () -> Optional.ofNullable(outbox.find(textId)),
                        found -> found.filter(text -> !text.waits())
                                .ifPresent(text ->
                                        context.notices().note(context.log().describeSettled(text))),
                        failure -> fault(String.valueOf(failure.getMessage()), true));
    }

    @Override
    public void questionsChanged() {
        if (pending > 1) { // one look that has not begun is enough
            return;
        }
        pending++;
        context.loop()
                .offload(
                        context.output(),
                        this::printNewSteps,
                        anyEnded -> {
                            pending--;
                            if (anyEnded) {
                                questionEnded.run();
                            }
                        },
                        fault -> {
                            pending--;
                            LOG.debug("cannot read the questions: ", fault.getMessage());
                        });
    }

    /**
     * Returns whether a question has ended. The time sorts out the past only at the first look. After that the steps' IDs do,
     * since the calendar may be set.
     */
    private boolean printNewSteps() throws IOException {
        boolean anyEnded = false;
        for (QuestionStep step : questions.stepsAfter(lastStep)) {
            if (!step.time().isBefore(earliest) && LOGGED.contains(step.kind())) {
                questions.find(step.questionId()).ifPresent(question -> print(question, step));
            }
            anyEnded |= step.kind() == QuestionStep.Kind.ENDED;
            lastStep = step.id();
        }
        earliest = Instant.MIN;
        return anyEnded;
    }

    private void print(Question question, QuestionStep step) {
        boolean isEnd = step.kind() == QuestionStep.Kind.ENDED;
        if (isEnd) {
            context.log().ended(question);
        }
        if (!isEnd || !context.log().isOnScreen()) {
            context.notices().note(context.log().describeStep(question, step));
        }
    }

    boolean isIdle() {
        return pending == 0;
    }

    /** A fault of the outbox is no reason to stop listening, nor to say the same thing over and over. */
    @Override
    public void fault(String message, boolean passing) {
        if (!message.equals(lastFault)) {
            lastFault = message;
            context.notices().warn("the outbox is held up: " + message);
        }
    }
}
