package tms.http.route;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tms.alarm.AlarmOrder;
import tms.alarm.AlarmSettings;
import tms.alarm.AlarmTargets;
import tms.alarm.Intake;
import tms.alarm.Preview;
import tms.alarm.QuestionResult;
import tms.alarm.QueueReport;
import tms.alarm.Receipt;
import tms.alarm.SharedIntake;
import tms.http.server.HttpException;
import tms.http.server.Reply;
import tms.http.server.RequestHead;
import tms.http.server.Token;
import tms.http.webhook.AlarmRequest;
import tms.message.Contacts;
import tms.outbox.OutboxFullException;
import tms.protocol.Target;
import tms.sender.AlarmReader;
import tms.store.Store;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.system.Trouble;
import tms.system.TroubleRecord;
import tms.terminal.JsonObject;
import tms.terminal.Result;

/** Translates a request into an alarm for the intake, and answers only once that is on the disk. Any thread may use it. */
final class Publisher {

    private static final long NO_ID = 0;

    private final ApiSettings settings;
    private final Token token;
    private final SharedIntake intake;

    Publisher(ApiSettings settings, Store store, Token token) {
        this.settings = settings;
        this.token = token;
        intake = new SharedIntake(
                new Intake(store, settings.service().get().service().foldAfter()));
    }

    /** The time is that of {@link System#nanoTime} when the request came. */
    Reply publish(RequestHead given, byte[] body, long arrivedNanos) throws IOException {
        Set<String> warnings = new LinkedHashSet<>();
        Consumer<String> warn = warning -> {
            if (warnings.add(token.hideIn(warning))) {
                settings.notices().warn("http: " + token.hideIn(warning));
            }
        };
        RequestHead request = corrected(token.hideIn(given), warn);
        var options = new PublishOptions(new Query(request.query(), warn), settings);
        AlarmReader.Reading reading =
                AlarmRequest.read(request, body, settings.composing().templates(), warn);

        Contacts contacts = settings.contacts().get();
        AlarmSettings delivery = options.delivery(contacts, warnings::add);
        List<String> lost = new ArrayList<>();
        AlarmTargets targets =
                AlarmTargets.certain(List.of(token.hideIn(topic(request, reading))), contacts, delivery, lost::add);
        lost.forEach(warn);
        var order = new AlarmOrder(options.applyTo(reading.alarm().censored(token::hideIn)), targets, delivery);
        if (options.isDryRun()) {
            return success(request, NO_ID, preview(order, reading.shape()), warnings);
        }

        Receipt receipt = store(order, arrivedNanos);
        if (!lost.isEmpty()) {
            new TroubleRecord(settings.folder())
                    .add(Trouble.LOST_TARGET, "of an alarm from " + request.client() + ", " + lost.get(0));
        }
        return success(request, id(receipt), rows(receipt, contacts), warnings);
    }

    private RequestHead corrected(RequestHead request, Consumer<String> warn) {

        return request.withQuery(
                QueryKeys.corrected(request.query(), settings.composing().templates(), warn));
    }

    /** Slack's clients need "ok", and Discord's an ID. That is a number to Gotify's clients, and a string to all others. */
    private static Reply success(RequestHead request, long id, JsonObject result, Set<String> warnings) {
        return Replies.ok(reply -> {
            result.write(reply);
            reply.put("warnings", warnings.isEmpty() ? null : List.copyOf(warnings));
            reply.put("ok", true);
            if (AlarmRequest.isGotifys(request)) {
                reply.put("id", id);
            } else {
                reply.put("id", Long.toString(id));
            }
        });
    }

    private static long id(Receipt receipt) {
        if (receipt.question() != null) {
            return receipt.question().id();
        }
        return receipt.texts().isEmpty() ? NO_ID : receipt.texts().get(0).id();
    }

    private static String topic(RequestHead request, AlarmReader.Reading reading) {
        if (!request.path().isEmpty()) {
            return request.path().get(0);
        }
        if (reading.topic().isEmpty()) {
            throw new BadInputException("name the targets: in the path, or as the JSON's 'topic'");
        }
        return reading.topic();
    }

    private static JsonObject preview(AlarmOrder order, String shape) {
        var preview = new Preview(order, shape);
        return reply -> {
            reply.put("dry_run", true);
            reply.put(
                    "targets",
                    order.targets().list().stream().map(Target::toString).collect(Collectors.joining(",")));
            reply.put("text", order.alarm().text());
            reply.put("parts", preview.parts());
            preview.write(reply);
        };
    }

    private Receipt store(AlarmOrder order, long arrivedNanos) throws IOException {
        try {
            Receipt receipt = intake.accept(order, arrivedNanos);
            // The log outlives the history, so it gets none of the words. A question logs its own steps.
            if (receipt.effect() != Receipt.Effect.ASKED && receipt.effect() != Receipt.Effect.CHANGED) {
                settings.notices()
                        .note("alarm for " + SafeText.quote(order.targets().names()) + " arrived ("
                                + Wording.key(receipt.effect()) + "): id " + id(receipt));
            }
            return receipt;
        } catch (OutboxFullException e) {
            throw HttpException.unavailable(String.valueOf(e.getMessage()));
        }
    }

    private static JsonObject rows(Receipt receipt, Contacts contacts) {
        if (receipt.question() != null) {
            return reply -> reply.put("question", QuestionResult.of(receipt, contacts))
                    .put("effect", Wording.key(receipt.effect()));
        }
        Map<Boolean, List<Receipt.Text>> held =
                receipt.texts().stream().collect(Collectors.partitioningBy(text -> text.fate() == Receipt.Fate.HELD));
        List<Result> heldRows = QueueReport.rows(held.getOrDefault(true, List.of()), contacts);
        return reply -> {
            reply.put("texts", QueueReport.rows(held.getOrDefault(false, List.of()), contacts));
            reply.put("held", heldRows.isEmpty() ? null : heldRows);
            reply.put("effect", Wording.key(receipt.effect()));
        };
    }
}
