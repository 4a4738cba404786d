package tms.http.webhook;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tms.feature.alarm.Alarm;
import tms.feature.mail.EncodedWords;
import tms.http.server.RequestHead;
import tms.strings.BadInputException;

/** Reads a request in the style of ntfy's publishing API. */
public final class AlarmRequest {
    // Each parameter is a header or a key of the query, under any of its names.
    private static final List<String> MESSAGE = List.of("x-message", "message", "m");
    private static final List<String> TITLE = List.of("x-title", "title", "t");
    private static final List<String> PRIORITY = List.of("x-priority", "priority", "prio", "p");
    private static final List<String> FILENAME = List.of("x-filename", "filename");

    private static final Set<String> HIGH_PRIORITIES = Set.of("4", "high", "5", "max", "urgent");
    private static final Set<String> OTHER_PRIORITIES = Set.of("1", "min", "2", "low", "3", "default");

    private AlarmRequest() {}

    public static Alarm read(RequestHead request, byte[] bytes, Consumer<String> warn) {
        AlarmBody body = body(request, bytes, warn);
        String title = parameter(request, TITLE).findFirst().orElse(body.title());
        String text = Alarm.withTitle(title, body.message());
        if (text.isEmpty()) {
            throw new BadInputException("the text is empty; give it as the body, or as message= in the query");
        }
        String topic = body.topic().isEmpty() ? null : body.topic();
        boolean urgent = isUrgent(Stream.concat(parameter(request, PRIORITY), Stream.of(body.priority())));
        AlertGroup alerts = body.alerts();
        if (alerts == null) {
            return new Alarm(topic, text, urgent, null, false);
        }
        return new Alarm(topic, text, urgent, alerts.key(), alerts.isResolved());
    }

    /** Where the message is a parameter, the body is an attachment. */
    private static AlarmBody body(RequestHead request, byte[] bytes, Consumer<String> warn) {
        Optional<String> message = parameter(request, MESSAGE).findFirst();
        if (message.isPresent()) {
            return AlarmBody.ofText(message.get());
        }
        if (parameter(request, FILENAME).findAny().isPresent()) {
            throw new BadInputException("a radio cannot show a file; give a text as message= in the query");
        }
        return AlarmBody.read(request, bytes, warn);
    }

    /** Its values, those of the headers first. */
    private static Stream<String> parameter(RequestHead request, List<String> names) {
        Stream<String> headers =
                names.stream().map(request::header).filter(Objects::nonNull).map(EncodedWords::decode);
        Stream<String> query = names.stream().map(request.query()::get).filter(Objects::nonNull);
        return Stream.concat(headers, query).filter(value -> !value.isBlank());
    }

    /** A value that is not one of ntfy's is passed over, since proxies add a Priority header of their own. */
    private static boolean isUrgent(Stream<String> priorities) {
        return priorities
                .map(priority -> priority.strip().toLowerCase(Locale.ROOT))
                .filter(priority -> HIGH_PRIORITIES.contains(priority) || OTHER_PRIORITIES.contains(priority))
                .findFirst()
                .filter(HIGH_PRIORITIES::contains)
                .isPresent();
    }
}
