package tms.http.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.alarm.Alarm;
import tms.alarm.AlertSet;
import tms.http.server.RequestHead;

/** An alarm keeps its place and its state, and is known again by its all-clear. */
class AlarmFieldsTest {
    private static Alarm read(String client, String target, String body, Map<String, String> templates) {
        var head = RequestHead.of(client, "POST", target, Map.of("content-type", "application/x-www-form-urlencoded"));
        return AlarmRequest.read(head, body.replace('\'', '"').getBytes(UTF_8), templates, warning -> {})
                .alarm();
    }

    private static Alarm read(String body) {
        return read("127.0.0.1", "/1", body, Map.of());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'message': 'OK', 'device': 'ups1'}                                        | ups1: OK
            {'message': 'ups1 is hot', 'host': 'ups1', 'state': 2}                     | State 2: ups1 is hot
            {'name': 'Fire in hall B'}                                                 | Fire in hall B
            {'sensor': 'Tank 2', 'value': NaN}                                         | Tank 2: value NaN
            {'event': 'Too hot', 'value': 91.50, 'unit': 'C'}                          | Too hot: Value: 91.50 C
            {'text': 'Fire', 'address': {'street': 'Mill Lane', 'house_number': 4}}    | Mill Lane, 4: Fire
            {'text': 'Fire', 'user': {'name': 'Ana', 'city': 'Oslo', 'status': 'ok'}}  | Fire
            {'text': 'Fire', 'device': {'name': 'Panel', 'status': 'ok'}}              | Panel: Fire
            {'host': 'a', 'data': {'host': 'b', 'alert_message': 'Hot'}}               | a: Hot
            {'title': 'Site', 'events': [{'msg': 'One'}, {'msg': 'Two', 'zone': 'B'}]} | Site: One/B: Two
            <r><e><text>One</text></e><e><text>Two</text></e></r>                      | One/Two
            {'alerts': [{'message': 'Hot', 'host': 'a'}]}                              | a: Hot
            {'text': 'Hot', 'actions': [{'title': 'Open'}], 'button': {'name': 'Go'}}  | Hot
            {'host': 'a', 'message': 'a 5' pipe burst', 'status': 'down'}              | down: a 5" pipe burst
            {'host_state': 'UP', 'service_state': 'CRITICAL', 'service_output': '98%'} | CRITICAL: 98%
            {'message': 'Pump not running', 'status': 'running'}                       | running: Pump not running
            {'deviceInfo': {'deviceName': 'Tank 4'}, 'object': {'alarm': 'high'}}      | Tank 4: high
            monitorFriendlyName=Web+shop&alertType=1&alertTypeFriendlyName=Down&alertDetails=Timeout | Down: Web shop: Timeout
            device=Gate&status=open                                                    | open: Gate
            Alert: 🔥 in hall 3                                                        | Alert: fire in hall 3
            🔥 CPU load                                                                | ALARM CPU load
            🚑 needed at gate 4                                                        | ambulance needed at gate 4
            Basement 💧                                                                | Basement droplet
            🎉 Backup done 🚀                                                          | Backup done
            {'text': ':fire: in hall 3, :ambulance: called', 'username': 'x'}          | fire in hall 3, ambulance called
            """)
    void whatMattersIsShown(String body, String text) {
        assertThat(read(body).text().replace('\n', '/')).isEqualTo(text);
    }

    @Test
    void aQueryHasFieldsToo() {
        assertThat(read("127.0.0.1", "/1/send?message=No+answer&device=Gate&status=Down&service=priority", "", Map.of())
                        .text())
                .isEqualTo("Down: Gate: No answer");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ALARM: High level                                              | RESOLVED: High level
            {'title': '[FIRING:1] A', 'text': 'Firing\\nValue: 9'}         | {'title': '[RESOLVED] A', 'text': 'Resolved\\nValue: 2'}
            {'title': 'PROBLEM: A', 'text': 'Event time: 9:05 2026.03.01'} | {'title': 'OK: A', 'text': 'Recovery time: 9:20 2026.03.01'}
            🔴 Freezer                                                     | ✅ Freezer
            {'message': 'Battery low', 'host': 'a', 'status': 'firing'}    | {'message': 'Battery low', 'host': 'a', 'status': 'resolved'}
            {'message': 'No answer', 'status': 'Down'}                     | {'message': 'No answer', 'status': 'Up'}
            {'alarm': 'Fire', 'cleared': false}                            | {'alarm': 'Fire', 'cleared': true}
            {'incident': {'summary': 'Hot', 'state': 'open'}}              | {'incident': {'summary': 'Hot', 'state': 'closed'}}
            {'message': 'Hot', 'level': 'warning'}                         | {'message': 'Hot', 'type': 'resolved'}
            {'device': 'Sump', 'alarm': true}                              | {'device': 'Sump', 'alarm': false}
            {'message': 'Check failed', 'tags': ['warning']}               | {'message': 'Check failed', 'tags': ['white_check_mark']}
            {'attachments': [{'title': 'Sump', 'color': 'danger'}]}        | {'attachments': [{'title': 'Sump', 'color': 'good'}]}
            {'text': 'Web\\n[Web] [🔴 Down] timeout', 'attachments': []}   | {'text': 'Web\\n[Web] [✅ Up] 200', 'attachments': []}
            {'embeds': [{'title': '❌ Your service Web went down. ❌'}]}   | {'embeds': [{'title': '✅ Your service Web is up! ✅'}]}
            """)
    void anAllClearEndsItsAlarmAndReadsOtherwise(String firing, String over) {
        Alarm alarm = read(firing);
        Alarm allClear = read(over);

        assertThat(List.of(alarm.resolved(), allClear.resolved())).containsExactly(false, true);
        assertThat(allClear.key()).isNotNull().isEqualTo(alarm.key());
        assertThat(allClear.text()).isNotEqualTo(alarm.text()).doesNotContain("RESOLVED: OK", "RESOLVED: Up");
    }

    @Test
    void aKeyIsDerivedOnlyFromAPlainStateAndForOneSender() {
        assertThat(read("High level").key()).isNull();
        assertThat(read("ALARM: High level").keyIsDerived()).isTrue();
        assertThat(read("ALARM: High level").key())
                .isNotEqualTo(
                        read("127.0.0.2", "/1", "ALARM: High level", Map.of()).key());
        assertThat(read("[{'msg': 'A', 'status': 'resolved'}, {'msg': 'B'}]").resolved())
                .isFalse();
    }

    @Test
    void kumasMonitorsDifferByIdAndShowTheirGroup() {
        String beat =
                "{'heartbeat': {'status': 0}, 'monitor': {'id': %d, 'name': 'Ping', 'pathName': 'North / Ping'}, 'msg': '[Ping] [Down] timeout'}";

        assertThat(read(beat.formatted(1)).text()).isEqualTo("[North / Ping] [Down] timeout");
        assertThat(read(beat.formatted(1)).key())
                .isNotEqualTo(read(beat.formatted(2)).key());
        String byGet = "/1/send?msg=Down&heartbeat={\"status\":0}&monitor={\"id\":1,\"name\":\"Ping\"}";
        assertThat(read("127.0.0.1", byGet, "", Map.of()).key())
                .isEqualTo(read(beat.formatted(1)).key());
    }

    @Test
    void aVanishedSeriesIsNoPlainAllClear() {
        String vanished =
                "{'status': 'resolved', 'labels': {'alertname': 'Tank high'}, 'annotations': {'grafana_state_reason': 'MissingSeries'}}";

        assertThat(read("{'alerts': [" + vanished + "]}").text()).isEqualTo("NO DATA: Tank high");
        assertThat(read("{'alerts': [" + vanished + ", {'labels': {'alertname': 'Hot'}}]}")
                        .text())
                .isEqualTo("FIRING 1: Hot; NO DATA: Tank high");
    }

    @Test
    void everyAlertOfALargeGroupIsListedAndCounted() {
        String alert =
                "{'status': '%s', 'labels': {'alertname': 'Down', 'host': 'h%d'}, 'startsAt': '2026-03-01T15:00:00+01:00', 'x': '"
                        + "x".repeat(400) + "'}";
        String alerts = IntStream.range(0, 9000)
                .mapToObj(n -> alert.formatted(n < 4000 ? "resolved" : "firing", n))
                .collect(Collectors.joining(","));

        Alarm alarm = read("{'alerts': [" + alerts + "], 'groupKey': 'g'}");

        assertThat(alarm.text()).startsWith("FIRING 5000: Down: h4000; h4001");
        assertThat(alarm.key()).isEqualTo("g");
        assertThat(alarm.alerts().alerts())
                .extracting(AlertSet.Alert::id)
                .hasSize(9000)
                .doesNotHaveDuplicates();
        assertThat(alarm.alerts().alerts().get(7))
                .extracting(AlertSet.Alert::start, AlertSet.Alert::fires, AlertSet.Alert::words)
                .containsExactly(Instant.parse("2026-03-01T14:00:00Z"), false, "Down: h7");
    }

    @Test
    void aLargePictureHidesNoMessage() {
        String picture = "A".repeat(5 << 20);

        for (String body : List.of(
                "{'image': '%s', 'message': 'Motion'}",
                "image=%s&message=Motion", "<e><image>%s</image><text>Motion</text></e>")) {
            assertThat(read(body.formatted(picture)).text()).isEqualTo("Motion");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "{device}: {event}"  # for the gates | Gate: open
            {device}: {event} # for the {gates}  | Gate: open
            "{device}" is "{event}"              | "Gate" is "open"
            {device} #{n}, door #2               | Gate #7, door #2
            {device} {state}                     | Gate ?/Gate: open
            """)
    void aTemplateIsTakenWithoutItsQuotesAndLosesNothing(String template, String text) {
        Alarm alarm = read(
                "127.0.0.1", "/1?template=t", "{'device': 'Gate', 'event': 'open', 'n': 7}", Map.of("t", template));

        assertThat(alarm.text().replace('\n', '/')).isEqualTo(text);
    }
}
