package tms.http.route;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import tms.feature.history.History;
import tms.feature.history.HistoryFilter;
import tms.feature.outbox.Outbox;
import tms.feature.outbox.QueuedText;
import tms.feature.question.Question;
import tms.feature.question.QuestionStore;
import tms.http.server.HttpException;
import tms.http.server.Reply;
import tms.input.Values;
import tms.output.JsonLine;
import tms.output.JsonObject;
import tms.output.incoming.HistoryResult;
import tms.output.outgoing.QuestionResult;
import tms.output.outgoing.QueuedResult;
import tms.system.MachineClock;

/** The routes under {@code /v1}. Each opens the database for itself, so any thread may run it. */
record Lookups(ApiSettings settings, BooleanSupplier linkUp) {

    /** Anyone may ask, so it tells of no text, ID or path. */
    Reply health() {
        Outbox.Waiting waiting;
        try (Outbox outbox = settings.openOutbox()) {
            waiting = outbox.waiting(settings.config());
        } catch (IOException e) {
            settings.notices().warn(String.valueOf(e.getMessage()));
            return unhealthy("the outbox cannot be read", reply -> {});
        }
        JsonObject backlog = reply -> {
            reply.put("waiting", waiting.count());
            reply.put("oldest_seconds", waiting.oldest().toSeconds());
        };
        if (!linkUp.getAsBoolean()) {
            return unhealthy("the link to the radios is down", backlog);
        }
        return Replies.ok(reply -> backlog.write(reply.put("healthy", true)));
    }

    private static Reply unhealthy(String cause, JsonObject details) {
        HttpException refusal = HttpException.unavailable(cause);
        return Replies.of(refusal.status(), refusal.headers(), reply -> {
            reply.put("healthy", false);
            details.write(reply);
            reply.put("error", cause);
        });
    }

    Reply text(long id) throws IOException {
        try (Outbox outbox = settings.openOutbox()) {
            return Replies.ok(QueuedResult.of(find(outbox, id), settings.contacts()));
        }
    }

    /** A text that has gone already is answered with its outcome. */
    Reply cancel(long id) throws IOException {
        try (Outbox outbox = settings.openOutbox()) {
            List<QueuedText> texts = outbox.cancel(List.of(find(outbox, id).id()));
            return Replies.ok(QueuedResult.of(texts.get(0), settings.contacts()));
        }
    }

    private static QueuedText find(Outbox outbox, long id) throws IOException {
        QueuedText text = outbox.find(id);
        if (text == null) {
            throw new HttpException(HttpException.NOT_FOUND, "the outbox has no text with the ID " + id);
        }
        return text;
    }

    Reply question(long id) throws IOException {
        try (QuestionStore questions = settings.openQuestions()) {
            Question question = questions
                    .find(id)
                    .orElseThrow(
                            () -> new HttpException(HttpException.NOT_FOUND, "there is no question with the ID " + id));
            return Replies.ok(new QuestionResult(question, settings.contacts(), QuestionResult.Kind.ROW));
        }
    }

    Reply.JsonLines history(Query query) {
        Instant since = query.get("since", Values.since()).orElse(Instant.EPOCH);
        int last = query.get("last", Values.number(1, Integer.MAX_VALUE)).orElse(0);
        var filter = new HistoryFilter(settings.config().network(), Set.of(), since, "", last);
        return out -> {
            var rows = new JsonLine(out);
            try (var history = new History(settings.folder(), MachineClock.system())) {
                history.list(filter, entry -> rows.print(new HistoryResult(entry, settings.contacts())));
            }
        };
    }
}
