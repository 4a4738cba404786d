package tms.http.route;

import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tms.alarm.AlarmOrder;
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
import tms.http.webhook.AlarmRequest;
import tms.message.Contacts;
import tms.outbox.OutboxFullException;
import tms.protocol.Target;
import tms.sender.AlarmReader;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonObject;
import tms.terminal.Result;

/** Translates a request into an alarm for the intake, and answers only once that is on the disk. Any thread may use it. */
final class Publisher implements Closeable {
    private static final int LONGEST_LOGGED_TEXT = 200;

    private final ApiSettings settings;
    private final SharedIntake intake;

    Publisher(ApiSettings settings) {
        this.settings = settings;
        intake = new SharedIntake(new Intake(
                settings.openDatabase(),
                settings.config(),
                settings.service().get().foldAfter()));
    }

    /** The time is that of {@link System#nanoTime} when the request came. */
    Reply publish(RequestHead request, byte[] body, long arrivedNanos) throws IOException {
        Set<String> warnings = new LinkedHashSet<>();
        Consumer<String> warn = warning -> {
            if (warnings.add(warning)) {
                settings.notices().warn("http: " + warning);
            }
        };
        Contacts contacts = settings.contacts().get();
        var options = new PublishOptions(new Query(request.query(), warn), settings);
        options.warnOfUnknownKeys();
        AlarmReader.Reading reading =
                AlarmRequest.read(request, body, settings.composing().templates(), warn);
        AlarmTargets targets = AlarmTargets.parse(List.of(topic(request, reading)), contacts);
        var order = new AlarmOrder(options.applyTo(reading.alarm()), targets, options.delivery(contacts));
        JsonObject result = options.isDryRun() ? preview(order, reading.shape()) : store(order, arrivedNanos, contacts);
        return Replies.ok(reply -> {
            result.write(reply);
            reply.put("warnings", warnings.isEmpty() ? null : List.copyOf(warnings));
        });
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

    private JsonObject store(AlarmOrder order, long arrivedNanos, Contacts contacts) throws IOException {
        Receipt receipt;
        try {
            receipt = intake.accept(order, arrivedNanos);
        } catch (OutboxFullException e) {
            throw HttpException.unavailable(String.valueOf(e.getMessage()));
        }
        log(order, receipt);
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

    private void log(AlarmOrder order, Receipt receipt) {
        String text = order.alarm().text();
        settings.notices()
                .note("alarm for " + SafeText.quote(order.targets().names()) + " arrived ("
                        + Wording.key(receipt.effect()) + "): "
                        + SafeText.line(text.substring(0, Math.min(text.length(), LONGEST_LOGGED_TEXT))));
    }

    @Override
    public void close() throws IOException {
        intake.close();
    }
}
