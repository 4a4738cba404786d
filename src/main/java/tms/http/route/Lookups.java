package tms.http.route;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tms.alarm.Question;
import tms.alarm.QuestionResult;
import tms.alarm.Questions;
import tms.health.Metrics;
import tms.health.Status;
import tms.health.StatusReader;
import tms.history.History;
import tms.history.HistoryFilter;
import tms.history.HistoryResult;
import tms.http.server.HttpException;
import tms.http.server.Reply;
import tms.message.Contacts;
import tms.option.Times;
import tms.option.Values;
import tms.outbox.Outbox;
import tms.outbox.QueuedResult;
import tms.outbox.QueuedText;
import tms.store.Store;
import tms.terminal.JsonLine;
import tms.terminal.JsonObject;

/** The routes under {@code /v1}. Any thread may run them. */
record Lookups(ApiSettings settings, Store store) {

    /** Anyone may ask, so it tells of no text, ID or path. Without "strict", it fails only for what a restart may cure. */
    Reply health(Query query) {
        boolean strict = query.get("strict", Values.flag()).orElse(true);
        Status status = status();
        JsonObject details = reply -> {
            if (status.isStoreReadable()) {
                reply.put("waiting", status.outbox().waiting());
                reply.put("oldest_seconds", status.outbox().oldest().toSeconds());
            }
            reply.put("problems", status.kinds());
        };
        if (!status.isStoreReadable()) {
            return unhealthy("the outbox cannot be read", details);
        }
        if (!status.services().get(0).hasLinkUp()) {
            return unhealthy("the link to the radios is down", details);
        }
        if (strict && !status.isHealthy()) {
            return unhealthy("there is a problem, which 'tms status' explains", details);
        }
        return Replies.ok(reply -> details.write(reply.put("healthy", status.isHealthy())));
    }

    private Status status() {
        return new StatusReader(store).ofService(settings.service().get(), settings.config());
    }

    Reply metrics() {
        byte[] text = Metrics.of(status(), store).getBytes(UTF_8);
        return new Reply.Whole(200, Map.of("Content-Type", "text/plain; version=0.0.4; charset=utf-8"), text);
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
        var outbox = new Outbox(store);
        return Replies.ok(QueuedResult.of(find(outbox, id), settings.contacts().get()));
    }

    /** A text that has gone already is answered with its outcome. */
    Reply cancel(long id) throws IOException {
        var outbox = new Outbox(store);
        List<QueuedText> texts = outbox.cancel(List.of(find(outbox, id).id()));
        return Replies.ok(QueuedResult.of(texts.get(0), settings.contacts().get()));
    }

    private static QueuedText find(Outbox outbox, long id) throws IOException {
        QueuedText text = outbox.find(id);
        if (text == null) {
            throw new HttpException(HttpException.NOT_FOUND, "the outbox has no text with the ID " + id);
        }
        return text;
    }

    Reply question(long id) throws IOException {

        Question question = new Questions(store)
                .find(id)
                .orElseThrow(
                        () -> new HttpException(HttpException.NOT_FOUND, "there is no question with the ID " + id));
        return Replies.ok(new QuestionResult(question, settings.contacts().get(), QuestionResult.Kind.ROW));
    }

    Reply.JsonLines history(Query query) {
        Instant since = query.get("since", Times.since(Clock.system(ZoneId.systemDefault())))
                .orElse(Instant.EPOCH);
        Instant until = query.get("until", Times.until(Clock.system(ZoneId.systemDefault())))
                .orElse(HistoryFilter.NO_END);
        int last = query.get("last", Values.number(1, Integer.MAX_VALUE)).orElse(0);
        var filter = new HistoryFilter(settings.config().network(), Set.of(), since, until, "", last);
        return out -> {
            var rows = new JsonLine(out);
            Contacts contacts = settings.contacts().get();
            new History(store).list(filter, entry -> rows.print(new HistoryResult(entry, contacts)));
        };
    }
}
