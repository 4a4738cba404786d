package tms.listen;

import tms.outbox.Outbox;
import tms.outbox.QueuedText;
import tms.sharing.OutboxObserver;
import tms.strings.Notices;
import tms.system.Worker;

/** Tells a listener's user what becomes of the outbox's texts. */
final class OutboxReporter implements OutboxObserver {
    private final Outbox outbox;
    private final Worker worker;
    private final ServiceLog log;
    private final Notices notices;
    private final Runnable questionsChanged;
    private String lastFault = "";

    OutboxReporter(Outbox outbox, Worker worker, ServiceLog log, Notices notices, Runnable questionsChanged) {
        this.questionsChanged = questionsChanged;
        this.outbox = outbox;
        this.worker = worker;
        this.log = log;
        this.notices = notices;
    }

    @Override
    public void settled(long textId) {
        lastFault = "";
        Worker.Task<Boolean> report = () -> {
            QueuedText text = outbox.find(textId);
            if (text != null && !text.waits()) {
                notices.note(log.describeSettled(text));
            }
            return true;
        };
        worker.submit(report, done -> {}, failure -> fault(String.valueOf(failure.getMessage()), true));
    }

    @Override
    public void questionsChanged() {
        questionsChanged.run();
    }

    /** A fault of the outbox is no reason to stop listening, nor to say the same thing over and over. */
    @Override
    public void fault(String message, boolean passing) {
        if (!message.equals(lastFault)) {
            lastFault = message;
            notices.warn("the outbox is held up: " + message);
        }
    }
}
