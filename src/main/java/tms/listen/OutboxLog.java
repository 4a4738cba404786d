package tms.listen;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.alarm.StepFeed;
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

    private final Runnable questionEnded;
    private int pending;

    /** The output's thread reads it, so that an event follows the text that caused it. */
    private final StepFeed steps;

    OutboxLog(ListenerContext context, Store store, Runnable questionEnded) {
        this.context = context;
        this.questionEnded = questionEnded;
        outbox = new Outbox(store);
        steps = new StepFeed(store, LOGGED);
    }

    @Override
    public void settled(long textId) {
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
                        () -> steps.readNew(this::print),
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

    /** A fault of the outbox is no reason to stop listening. */
    @Override
    public void fault(String message, boolean passing) {
        context.notices().warn("the outbox is held up: " + message);
    }
}
