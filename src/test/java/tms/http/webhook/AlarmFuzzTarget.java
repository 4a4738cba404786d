package tms.http.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import tms.http.server.RequestHead;
import tms.message.Contacts;
import tms.message.Targets;
import tms.sender.AlarmReader;
import tms.sender.mail.MailReader;
import tms.strings.BadInputException;

/** The entry point for Jazzer: the readers of mails and of requests. docs/testing.md says how to run it. */
public final class AlarmFuzzTarget {
    private static final List<String> TYPES = List.of("", "application/json", "application/x-www-form-urlencoded");

    private AlarmFuzzTarget() {}

    /** Anything but a refusal that names its cause is a fault. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        try {
            MailReader.read(new ByteArrayInputStream(input), UTF_8)
                    .toAlarm(new AlarmReader(Map.of(), warning -> {}), false, null, Instant.EPOCH);
        } catch (BadInputException e) {
            requireNonNull(e.getMessage());
        }
        String text = new String(input, UTF_8);
        for (String type : TYPES) {
            readRequest(RequestHead.of("127.0.0.1", "POST", "/1", Map.of("content-type", type)), input);
        }
        readRequest(
                RequestHead.of("127.0.0.1", "POST", "/" + text, Map.of("title", text, "content-type", text)),
                new byte[] {'x'});
    }

    private static void readRequest(RequestHead head, byte[] body) {
        try {
            AlarmRequest.read(head, body, Map.of(), warning -> {});
            Targets.certain(head.path(), Contacts.NONE, Targets.Limit.ALARM);
        } catch (BadInputException e) {
            requireNonNull(e.getMessage());
        }
    }
}
