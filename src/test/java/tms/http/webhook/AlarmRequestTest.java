package tms.http.webhook;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.alarm.Alarm;
import tms.http.server.RequestHead;
import tms.strings.BadInputException;

class AlarmRequestTest {
    private static final String FORM = "application/x-www-form-urlencoded";

    private static Alarm read(String target, byte[] body, Map<String, String> headers) {
        return AlarmRequest.read(RequestHead.of("127.0.0.1", "POST", target, headers), body, Map.of(), warning -> {})
                .alarm();
    }

    private static Alarm read(String target, String type, String body) {
        return read(target, body.getBytes(UTF_8), Map.of("content-type", type.equals("form") ? FORM : type));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /1                  | form             | Tank 100% full & 5+5=10 °C                   | Tank 100% full & 5+5=10 °C
            /1                  | form             | level=5&unit=m                               | level=5&unit=m
            /1                  | form             | type=info&message=T%C3%BCr+1%2B2&title=      | Tür 1+2
            /1                  | form             | text=T%FCr& | T�r
            /1?charset=cp1250 | form | text=Po%BFar | Pożar
            /1?charset=cp1250&m=Po%BFar | form | `` | Pożar
            /1?charset=cp1250 | text/plain; charset=utf-8 | Tür | Tür
            /1 | text/plain; charset=us-ascii | Tür | Tür
            /1 | text/plain; charset=klingon | Tür | Tür
            /1                  | form             | msg=Oil & gas 100%&title=AT&T                | AT&T: Oil & gas 100%
            /1                  | form             | {"message": "5+5", "title": null}            | 5+5
            /1                  | form             | {"level": 5}                                 | level 5
            /1                  | form             | {"message": "a 5" pipe"}                     | a 5" pipe
            /1              | application/json | [Gate] open                                  | [Gate] open
            /1              | application/json | "Gate" open                                  | "Gate" open
            /1              | text/plain       | message=literal                              | message=literal
            /1                  | application/json | {"msg": "Down", "monitor": {"name": "x"}}    | x: Down
            /1                  | application/json | {"message": "", "text": 42}                  | 42
            /1                  | application/json | {"title": "Alone", "message": ""}            | Alone
            /1                  | application/json | {"title": "Fire!", "message": "Hall B"}      | Fire! Hall B
            /1                  | application/json | {"title": "Fire", "message": "Fire"}         | Fire
            /1?title=Hall+B     | application/json | {"title": "Other", "message": "Fire"}        | Hall B: Fire
            /1?m=Fire&t=Hall    | image/png        | the file                                     | Hall: Fire
            /                   | form             | {"topic": "1", "message": "Fire", "tags": []}| Fire
            """)
    void eachFormGivesItsText(String target, String type, String body, String text) {
        assertThat(read(target, type, body).text()).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /1               | application/json                | {"level": 5}         | 'message', 'text' or 'msg'
            /1               | application/json                | {"message": {}}      | 'message', 'text' or 'msg'
            /1               | application/json                | {"alerts": []}       | the body has no text
            /1               | application/json                | {"message": "cut o   | not valid JSON
            /                | text/plain                      | Hello                | not valid JSON
            /1               | multipart/form-data; boundary=b | --b                     | has no text
            /1               | text/plain                      | ` `                  | empty
            /1?filename=a.jpg| text/plain                      | the file             | cannot show a file
            """)
    void aRefusalNamesItsCause(String target, String type, String body, String cause) {
        assertThatThrownBy(() -> read(target, type, body))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aBodyIsReadInItsCharsetAndAsPeopleSaveIt() {
        Map<String, String> greek = Map.of("content-type", "text/plain; Charset=\"ISO-8859-7\"");
        assertThat(read("/1", new byte[] {(byte) 0xE1}, greek).text()).isEqualTo("α");
        assertThat(read("/1", "Tür\r\n".getBytes(ISO_8859_1), Map.of()).text()).isEqualTo("T\uFFFDr");
        assertThat(read("/1", "\uFEFF{\"text\":\"Tür\"}\r\n".getBytes(UTF_16LE), Map.of())
                        .text())
                .isEqualTo("Tür");
    }

    @Test
    void aHeaderGoesBeforeTheQueryAndMayBeAnEncodedWord() {
        Alarm alarm = read("/1?title=Query", "Fire".getBytes(UTF_8), Map.of("x-title", "=?UTF-8?B?U3TDtnJ1bmc=?="));

        assertThat(alarm.text()).isEqualTo("Störung: Fire");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /1        | 4      | true
            /1        | Urgent | true
            /1        | 3      | false
            /1?p=5    | low    | false
            /1        | u=3, i | false
            /1?prio=5 | u=3, i | true
            """)
    void onlyNtfysHighPrioritiesAreUrgent(String target, String header, boolean urgent) {
        assertThat(read(target, new byte[] {'x'}, Map.of("priority", header)).urgent())
                .isEqualTo(urgent);
    }

    /** Each alert is its status, name, summary and instance, between commas. */
    private static Alarm group(String more, String... alerts) {
        var list = new StringJoiner(",", "[", "]");
        for (String alert : alerts) {
            list.add("""
                    {"status": "%s", "labels": {"alertname": "%s", "instance": "%4$s"}, "annotations": {"summary": "%3$s"}}""".formatted((Object[]) alert.split(",", -1)));
        }
        return read("/1", "application/json", "{\"groupKey\": \"g\", " + more + "\"alerts\": " + list + "}");
    }

    @Test
    void alertsBecomeOneTextWithTheStateFirst() {
        assertThat(group(
                        "\"title\": \"[FIRING]\", \"message\": \"Labels\",",
                        "firing,PumpDown,Pump 3 stopped,a",
                        "firing,PumpDown,Pump 4 stopped,b"))
                .isEqualTo(new Alarm("FIRING 2: PumpDown: Pump 3 stopped; Pump 4 stopped", "g", false, false, null));
        assertThat(group("", "resolved,PumpDown,Pump 3 stopped,a", "firing,PumpDown,Pump 4 stopped,b")
                        .text())
                .isEqualTo("FIRING 1: PumpDown: Pump 4 stopped");
        assertThat(group("", "resolved,PumpDown,Pump 3 stopped,a"))
                .isEqualTo(new Alarm("RESOLVED: PumpDown: Pump 3 stopped (a)", "g", true, false, null));
    }

    @Test
    void anInstanceIsNamedWhereNothingElseTellsAlertsApart() {
        assertThat(group(
                                "",
                                "firing,Down,,plc3",
                                "firing,Hot,Too hot,a",
                                "firing,Down,,plc4",
                                "firing,Hot,Too hot,b",
                                "firing,Bare,,")
                        .text())
                .isEqualTo("FIRING 5: Down: plc3; plc4; Hot: Too hot (a, b); Bare");
    }

    @Test
    void alertsThatWereLeftOutMayStillFire() {
        String truncated = "\"status\": \"firing\", \"truncatedAlerts\": 3,";

        assertThat(group(truncated, "firing,Down,Pump,a").text()).isEqualTo("FIRING 1+: Down: Pump (a); and 3 more");
        assertThat(group(truncated, "resolved,Down,Pump,a").resolved()).isFalse();
    }
}
