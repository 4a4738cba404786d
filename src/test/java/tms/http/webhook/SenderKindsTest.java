package tms.http.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.alarm.Alarm;
import tms.http.server.RequestHead;
import tms.sender.AlarmReader;
import tms.strings.BadInputException;

/** What senders of each kind post, and what the radio is to show. */
class SenderKindsTest {
    private final List<String> warnings = new ArrayList<>();

    private AlarmReader.Reading read(String target, String type, String body) {
        var head = RequestHead.of("127.0.0.1", "POST", target, Map.of("content-type", type));
        return AlarmRequest.read(head, body.getBytes(UTF_8), Map.of("door", "{device.name}: {event}"), warnings::add);
    }

    private Alarm json(String body) {
        return read("/1", "application/json", body).alarm();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {"Title": "Boiler", "MESSAGE": "Too hot"}                                             | Boiler: Too hot
        {"title": "Boiler", "message": "Boiler: too hot"}                                     | Boiler: too hot
        {"attachments": [{"title": "Boiler", "text": "*Too hot* at <http://x/1^hall B>"}]}    | Boiler: Too hot at hall B
        {"blocks": [{"type": "section", "text": {"type": "mrkdwn", "text": "Pump &lt;5"}}]}   | Pump <5
        {"content": "**Gate** open"}                                                          | Gate open
        {"embeds": [{"title": "Gate", "description": "Open"}]}                                | Gate: Open
        {"message": "<b>Tank</b> low<br>"}                                                    | Tank low
        {"message": "3*4 at pump_2_low, <5 bar and >2 bar"}                                   | 3*4 at pump_2_low, <5 bar and >2 bar
        {"message": "Freezer", "tags": ["white_check_mark"]}                                  | OK: Freezer
        {"message": "Freezer", "tags": ["rotating_light", "tada"]}                            | ALARM: Freezer
        {"message": "Freezer alarm", "tags": ["rotating_light"]}                              | Freezer alarm
        {"msg": "[Web] [🔴 Down] timeout"}                                                    | [Web] [Down] timeout
        {"message": "⬇️ Web"}                                                                 | DOWN Web
        {"message": "Freezer", "tags": ["resolved success"]}                                  | Freezer
        {"message": "Freezer", "tags": ["resolved"]}                                          | OK: Freezer
        {"version": "1.0", "type": "success", "message": "Freezer"}                           | OK: Freezer
        {"text": "*Pump 3* stopped <https://x/1^panel> :tada:"}                               | Pump 3 stopped panel
        {"text": "3 * 4 = 12 at _low_"}                                                       | 3 * 4 = 12 at _low_
        {"message": "Temp &gt; 80 &deg;C & rising; R&D;"}                                     | Temp > 80 °C & rising; R&D;
        {"message": "## Pump _stopped_"}                                                      | Pump stopped
        {"message": "# of pumps: 3"}                                                          | # of pumps: 3
        {"title": "Pump 3 stopped", "message": "Alarm: PUMP 3 STOPPED at 14:05"}              | Alarm: PUMP 3 STOPPED at 14:05
        {"title": "[NAS] Disk 2 failed", "message": "Disk 2 failed"}                          | [NAS] Disk 2 failed
        {"title": "Fire", "message": "No fire drill today"}                                   | Fire: No fire drill today
        {"message": "Down: {HOST.NAME}, no ${HOME}"}                                          | Down: ?, no ${HOME}
        {"content": "<@17> Gate open <t:1700000000:R>"}                                       | Gate open
        """)
    void jsonBecomesWords(String body, String text) {
        assertThat(json(body.replace('^', '|')).text()).isEqualTo(text);
    }

    @Test
    void lineBreaksAreReadRawOrEscapedButAPathKeepsItsBackslashes() {
        assertThat(json("{\"message\": \"Tank\nlow\"}").text()).isEqualTo("Tank\nlow");
        assertThat(read("/1", "text/plain", "Tank\\nlow").alarm().text()).isEqualTo("Tank\nlow");
        assertThat(read("/1", "text/plain", "C:\\new is full").alarm().text()).isEqualTo("C:\\new is full");
    }

    @Test
    void whatOnlyDrawsOrColoursIsLeftOut() {
        assertThat(read("/1", "text/plain", "Backup\n======\n\u001B[31mfailed\u001B[0m")
                        .alarm()
                        .text())
                .isEqualTo("Backup\nfailed");
    }

    @Test
    void thePiecesOfOneSentenceInSlackStayOneLine() {
        assertThat(json("""
    {"blocks": [{"type": "rich_text", "elements": [{"type": "rich_text_section",
     "elements": [{"text": "Pump "}, {"text": "3"}, {"text": " stopped"}]}]}]}""").text()).isEqualTo("Pump 3 stopped");
    }

    @Test
    void eachEventOfABatchIsShown() {
        assertThat(json("[{\"message\": \"One\"}, {\"message\": \"Two\"}]").text())
                .isEqualTo("One\nTwo");
        assertThat(json("{\"message\": \"One\"}\n{\"message\": \"Two\"}\n").text())
                .isEqualTo("One\nTwo");
    }

    private String multipart(String... parts) {
        String body = Stream.of(parts)
                .map(part -> "--b\r\nContent-Disposition: form-data; name=" + part + "\r\n")
                .collect(Collectors.joining());
        return read("/1/message", "multipart/form-data; boundary=b", body + "--b--\r\n")
                .alarm()
                .text();
    }

    @Test
    void aMultipartFormIsReadWithoutItsPictures() {
        String picture = "\"text\"; filename=\"a.jpg\"\r\nContent-Type: image/jpeg\r\n\r\nJFIF";

        assertThat(multipart("\"title\"\r\n\r\nKühler", picture, "\"message\"\r\n\r\nToo hot"))
                .isEqualTo("Kühler: Too hot");
        assertThat(multipart(picture, "\"payload_json\"\r\n\r\n{\"content\": \"Gate open\"}"))
                .isEqualTo("Gate open");
        assertThatThrownBy(() -> multipart(picture)).hasMessageContaining("has no text");
    }

    @Test
    void aGroupWhoseSummariesTellItsAlertsApartKeepsItsName() {
        String alert =
                "{\"labels\": {\"alertname\": \"Pump\", \"instance\": \"plc%1$d\"}, \"annotations\": {\"summary\": \"Pump %1$d stopped\"}}";

        assertThat(json("{\"alerts\": [" + alert.formatted(3) + ", " + alert.formatted(4) + "]}")
                        .text())
                .isEqualTo("FIRING 2: Pump: Pump 3 stopped; Pump 4 stopped");
    }

    @Test
    void machineDataNeverGoesAsItIs() {
        String form = "application/x-www-form-urlencoded";

        assertThat(read("/1", form, "payload=%7B%22text%22%3A%22Pump+off%22%7D")
                        .alarm()
                        .text())
                .isEqualTo("Pump off");
        assertThat(read(
                                "/1",
                                "text/plain",
                                "<?xml version=\"1.0\"?><event><description>Motion at gate</description></event>")
                        .alarm()
                        .text())
                .contains("Motion at gate")
                .doesNotContain("<");
        assertThat(read("/1", "text/plain", "{\"sensor\": \"s7\", \"level\": 5}")
                        .alarm()
                        .text())
                .contains("s7", "5")
                .doesNotContain("{", "\"");
        assertThat(read("/1", form, "payload_json=%7B%22content%22%3A%22Pump+off%22%7D")
                        .alarm()
                        .text())
                .isEqualTo("Pump off");
        assertThat(read("/1", "text/plain", "<event description=\"Door open\" zone=\"North\"/>")
                        .alarm()
                        .text())
                .isEqualTo("North: Door open");
        assertThatThrownBy(() -> read("/1", "text/plain", "{{ .Message }}")).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> read("/1?in=30m", "text/plain", "Later")).hasMessageContaining("delivered later");
    }

    @Test
    void xmlReadsNoFileAndNestingIsLimited() {
        String entity =
                "<?xml version=\"1.0\"?><!DOCTYPE a [<!ENTITY x SYSTEM \"pom.xml\">]><a><message>Hi &x;</message></a>";

        assertThat(read("/1", "text/xml", entity).alarm().text()).isEqualTo("Hi &x;");
        assertThatThrownBy(() -> json("{\"a\":".repeat(5000))).isInstanceOf(BadInputException.class);
    }

    @Test
    void anAlertKeepsItsPlaceAndItsAllClearSaysWhichIsOver() {
        String alert = """
        {"groupKey": "g", "alerts": [{"status": "%s", "annotations": {"summary": "Disk full"},
         "labels": {"alertname": "DatasourceNoData", "rulename": "Disk", "instance": "db1:9100"}}]}""";

        assertThat(json(alert.formatted("firing")).text()).isEqualTo("FIRING 1: Disk (no data): Disk full (db1:9100)");
        assertThat(json(alert.formatted("resolved")).text())
                .isEqualTo("RESOLVED: Disk (no data): Disk full (db1:9100)");
    }

    @Test
    void uptimeKumasUpResolvesItsDown() {
        String beat = "{\"heartbeat\": {\"status\": %d}, \"monitor\": {\"name\": \"Web\"}, \"msg\": \"Web changed\"}";

        assertThat(json(beat.formatted(0)))
                .extracting(Alarm::key, Alarm::resolved)
                .containsExactly("uptime-kuma:Web", false);
        assertThat(json(beat.formatted(1)))
                .extracting(Alarm::key, Alarm::resolved)
                .containsExactly("uptime-kuma:Web", true);
    }

    @Test
    void aTemplateIsFilledOnceAndAMissingFieldOnlyWarns() {
        String target = "/1?template=door";

        assertThat(read(target, "application/json", "{\"device\": {\"name\": \"{event}\"}, \"event\": \"open\"}")
                        .alarm()
                        .text())
                .isEqualTo("{event}: open");
        assertThat(warnings).isEmpty();
        assertThat(read(target, "application/json", "{\"event\": \"open\"}")
                        .alarm()
                        .text())
                .isEqualTo("?: open");
        assertThat(warnings).singleElement().asString().contains("device.name");
    }

    private static String random(Random random, List<String> pieces) {
        return random.ints(1 + random.nextInt(12), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining());
    }

    @Test
    void cleaningDropsNoLetterOrDigitOfAPlainAlarm() {
        var random = new Random(1);
        List<String> pieces = List.of(
                "Pump", "3", "4.5", " ", " ", " ", "*", "**", "_", "__", "<5", "> ", "#", "`", "~", "&", "%", ":", "(",
                ")", "[", "]", "-", "--", "\n", "é", "Ж", "bar", "/", "=", "$1");
        for (int i = 0; i < 20_000; i++) {
            String alarm = "Tank " + random(random, pieces);

            String shown = read("/1", "text/plain", alarm).alarm().text();

            assertThat(shown.replaceAll("[^\\p{L}\\p{N}]", ""))
                    .as(alarm)
                    .isEqualTo(alarm.replaceAll("[^\\p{L}\\p{N}]", ""));
        }
    }

    @Test
    void noInputIsTakenAndGivesAnEmptyText() {
        var random = new Random(2);
        List<String> pieces = List.of(
                "{",
                "}",
                "{{",
                "}}",
                "\"message\":",
                "\"",
                "\"\"",
                "[",
                "]",
                "<b>",
                "</b>",
                "<br>",
                "<html>",
                "**",
                "```",
                "\\n",
                " ",
                "\u200B",
                "\0",
                "🎉",
                ":tada:",
                "&nbsp;",
                "message=",
                "payload=",
                "x");
        List<String> types = List.of(
                "text/plain", "text/html", "text/markdown", "application/json", "application/x-www-form-urlencoded");
        int taken = 0;
        for (int i = 0; i < 20_000; i++) {
            String body = random(random, pieces);
            try {
                assertThat(read("/1", types.get(i % types.size()), body).alarm().text())
                        .as(body)
                        .containsPattern("[^\\s\\p{Z}\\p{C}]");
                taken++;
            } catch (BadInputException e) {
                assertThat(e).as(body).message().isNotBlank();
            }
        }
        assertThat(taken).isGreaterThan(5000);
    }
}
