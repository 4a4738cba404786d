package tms.cli.api;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.Alarm;
import tms.alarm.AlarmRequest;
import tms.alarm.AlarmTargets;
import tms.cli.output.QuestionResult;
import tms.cli.output.QueueReport;
import tms.cli.output.Result;
import tms.delivery.OutgoingMessage;
import tms.delivery.RequestFactory;
import tms.http.HttpException;
import tms.http.Reply;
import tms.http.RequestHead;
import tms.message.Composer;
import tms.message.Draft;
import tms.outbox.NewQuestion;
import tms.outbox.Outbox;
import tms.outbox.OutboxFullException;
import tms.outbox.Question;
import tms.outbox.QuestionStore;
import tms.outbox.QueueOptions;
import tms.protocol.Target;
import tms.sharing.OutboxSignal;
import tms.strings.BadInputException;

/** Stores each alarm as texts or as a question, and answers only once it is on the disk. One thread uses it. */
final class Publisher implements Closeable {
    private final ApiSettings settings;
    private final Outbox outbox;
    private final QuestionStore questions;

    /** When the outbox last failed, and why. */
    private long failedAtNanos;

    private @Nullable IOException failure;

    Publisher(ApiSettings settings) {
        this.settings = settings;
        outbox = settings.openOutbox();
        questions = settings.openQuestions();
    }

    /** The time is that of {@link System#nanoTime} when the request came. */
    Reply publish(RequestHead request, byte[] body, long arrivedNanos) throws IOException {
        Alarm alarm = AlarmRequest.read(request, body, settings.notices()::warn);
        List<Target> targets = AlarmTargets.parse(List.of(topic(request, alarm)), settings.contacts());
        PublishOptions options = PublishOptions.read(new Query(request.query()), alarm, settings);
        // Behind a locked outbox, each request would otherwise wait its full time after all those before it.
        if (failure != null && failedAtNanos - arrivedNanos > 0) {
            throw failure;
        }
        try {
            return store(targets, alarm, options);
        } catch (OutboxFullException e) {
            throw HttpException.unavailable(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            failedAtNanos = System.nanoTime();
            failure = e;
            throw e;
        }
    }

    private static String topic(RequestHead request, Alarm alarm) {
        if (!request.path().isEmpty()) {
            return request.path().get(0);
        }
        if (alarm.topic() == null) {
            throw new BadInputException("name the targets: in the path, as in /1234, or as the JSON's 'topic'");
        }
        return alarm.topic();
    }

    private Reply store(List<Target> targets, Alarm alarm, PublishOptions options) throws IOException {
        var draft =
                new Draft(alarm.text(), "", "", settings.composing().format(), options.service(), true, null, false);
        Composer composer = settings.composing().composer().with(options.changes());
        RequestFactory requests = settings.composing().requests();
        NewQuestion.Rules rules = options.question();
        if (rules == null) {
            return queue(requests.texts(targets, draft, composer, null), options.queue());
        }
        if (!alarm.resolved()) {
            return ask(requests.question(targets, draft, composer, rules), options.queue());
        }
        // If the texts cannot be stored, the client's next try finds the same targets.
        List<Target> asked = cancelQuestion(options.queue().key());
        return queue(requests.texts(asked, draft, composer, null), options.queue());
    }

    /** Returns the targets that have been asked. */
    private List<Target> cancelQuestion(@Nullable String key) throws IOException {
        if (key == null) {
            return List.of();
        }
        return questions.cancelByKey(settings.config(), key);
    }

    private Reply queue(List<OutgoingMessage> messages, QueueOptions options) throws IOException {
        List<Long> ids = outbox.add(settings.config(), OutgoingMessage.groupParts(messages), options);
        OutboxSignal.send(settings.folder());
        List<Result> rows = QueueReport.rows(messages, ids, settings.contacts());
        return Replies.ok(reply -> reply.put("texts", rows));
    }

    private Reply ask(NewQuestion question, QueueOptions options) throws IOException {
        Question stored = questions.ask(settings.config(), question, options);
        OutboxSignal.send(settings.folder());
        var row = new QuestionResult(stored, settings.contacts(), QuestionResult.Kind.QUEUED);
        return Replies.ok(reply -> reply.put("question", row));
    }

    @Override
    public void close() throws IOException {
        try (questions) {
            outbox.close();
        }
    }
}
