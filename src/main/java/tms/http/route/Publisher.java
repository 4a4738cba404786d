package tms.http.route;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.feature.alarm.Alarm;
import tms.feature.alarm.AlarmTargets;
import tms.feature.alarm.Intake;
import tms.feature.outbox.OutboxFullException;
import tms.feature.question.NewQuestion;
import tms.feature.question.Question;
import tms.feature.send.RequestFactory;
import tms.http.server.HttpException;
import tms.http.server.Reply;
import tms.http.server.RequestHead;
import tms.http.webhook.AlarmRequest;
import tms.message.Composer;
import tms.message.Draft;
import tms.output.Result;
import tms.output.outgoing.QuestionResult;
import tms.output.outgoing.QueueReport;
import tms.protocol.Target;
import tms.strings.BadInputException;

/** Stores each alarm as texts or as a question, and answers only once it is on the disk. One thread uses it. */
final class Publisher implements Closeable {
    private final ApiSettings settings;
    private final Intake intake;

    /** When the outbox last failed, and why. */
    private long failedAtNanos;

    private @Nullable IOException failure;

    Publisher(ApiSettings settings) {
        this.settings = settings;
        intake = settings.openIntake();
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
        Draft draft = options.draft();
        Composer composer = settings.composing().composer().with(options.changes());
        RequestFactory requests = settings.requests(settings.contacts());
        NewQuestion.Rules rules = options.question();
        if (rules == null) {
            return reply(intake.queue(requests.texts(targets, draft, composer, null), options.queue()));
        }
        if (alarm.resolved()) {
            return reply(intake.resolve(asked -> requests.texts(asked, draft, composer, null), options.queue()));
        }
        return reply(intake.ask(requests.question(targets, draft, composer, rules), options.queue()));
    }

    private Reply reply(Intake.Queued queued) {
        List<Result> rows = QueueReport.rows(queued.messages(), queued.ids(), settings.contacts());
        return Replies.ok(reply -> reply.put("texts", rows));
    }

    private Reply reply(Question stored) {
        var row = new QuestionResult(stored, settings.contacts(), QuestionResult.Kind.QUEUED);
        return Replies.ok(reply -> reply.put("question", row));
    }

    @Override
    public void close() throws IOException {
        intake.close();
    }
}
