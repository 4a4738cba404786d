package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tms.http.server.RawClient;

/** What senders get wrong or do in their own way, and what comes of it. */
class HttpSendersTest extends HttpSite {
    private String health(String query) throws IOException {
        RawClient.Answer answer = callWithoutToken("GET /v1/health" + query, "");
        JsonNode reply = Run.rows(answer.body()).get(0);
        return answer.status() + " " + reply.path("healthy") + " " + reply.path("problems");
    }

    @Test
    void aNearMissIsObeyedIfItsValueFitsButEndsNoAlarm() throws Exception {
        serve("");

        JsonNode asked = json("POST /3?asks=5m", "Pump");
        assertThat(asked.path("effect").asText()).isEqualTo("asked");
        assertThat(asked.at("/warnings/0").asText()).isEqualTo("the option 'asks' is taken for ask");
        assertThat(json("POST /3?task=cleaning&message_id=7", "Door")
                        .at("/texts/0/text")
                        .asText())
                .isEqualTo("Door");
        assertThat(json("POST /3?key=a&resolve=true&Dry_Run", "Gate")
                        .path("state")
                        .asText())
                .isEqualTo("firing");
        assertThat(json("POST /3?temp=21", "Hot").path("warnings").toString()).contains("ignored");
        assertThat(json("POST /3?test=false", "Gate").path("effect").asText()).isEqualTo("queued");
    }

    @Test
    void aBareTimeIsSecondsFromSixtyAndBelowThatTheDefault() throws Exception {
        serve("");

        assertThat(json("POST /3?ask=1", "Pump").path("effect").asText()).isEqualTo("asked");
        for (Map.Entry<Integer, Integer> life : Map.of(60, 60, 59, 86_400).entrySet()) {
            JsonNode row = json(
                    "GET /v1/outbox/"
                            + json("POST /4?expires=" + life.getKey(), "Hi " + life.getKey())
                                    .path("id")
                                    .asText(),
                    "");
            assertThat(Duration.between(
                            Instant.parse(row.path("queued").asText()),
                            Instant.parse(row.path("expires").asText())))
                    .hasSeconds(life.getValue());
        }
    }

    @Test
    void eachServicesClientCanLogInAndSeesSuccess() throws Exception {
        serve("");
        String auth = Base64.getUrlEncoder().withoutPadding().encodeToString(("Bearer " + TOKEN).getBytes(UTF_8));

        for (String line : List.of(
                "POST /3?token=%s?wait=True",
                "POST /3?token=%s&stamp=true/slack", "GET /3/trigger?m=Hi&auth=" + auth)) {
            assertThat(callWithoutToken(line.formatted(TOKEN), "Hi").body())
                    .containsPattern("\"ok\":true,\"id\":\"\\d+\"");
        }
        assertThat(json("POST /3/message", "Hi").path("id").isNumber()).isTrue();
    }

    @Test
    void theTokenGetsNoFurtherWhereverItIsPut() throws Exception {
        serve("");
        var replies = new StringBuilder();

        for (String line : List.of(
                "POST /%s",
                "POST /3,%s",
                "POST /3?%s",
                "POST /3?key=%s",
                "POST /3?title=%s",
                "POST /3?expires=%s",
                "POST /3?template=%s")) {
            replies.append(call(line.formatted(TOKEN), "Hi").body());
        }
        for (String body : List.of(
                "token=%s&a=b",
                "{\"message\": \"%s\"}",
                "{\"a\": %s",
                "{\"topic\": \"" + "x".repeat(46) + "%s\", \"message\": \"Hi\"}")) {
            replies.append(call(body.contains("topic") ? "POST /" : "POST /3", body.formatted(TOKEN))
                    .body());
        }

        assertThat(replies
                        + tms("outbox --json").out()
                        + tms("status").out()
                        + listener.stop().err())
                .contains("token=***&a=b")
                .doesNotContain(TOKEN.substring(0, 6));
    }

    @Test
    void theCertainTargetsGetTheAlarmAndTheRestIsAProblem() throws Exception {
        serve(" --capacity-plus");

        JsonNode reply = json("POST /Ana,3,tg-300", "Fire in hall B");

        assertThat(reply.findValuesAsText("target")).containsExactly("3");
        assertThat(reply.path("warnings").toString()).contains("Ana", "tg:300");
        assertThat(health("")).isEqualTo("503 false [\"lost_target\"]");
        assertThat(health("?strict=false")).isEqualTo("200 false [\"lost_target\"]");
        assertThat(call("GET /metrics", "").body()).contains("tms_problems{kind=\"lost_target\"} 1");
        assertThat(listener.stop().err()).doesNotContain("hall B");
    }

    @Test
    void onlyARefusedAlarmWithTheTokenIsAProblem() throws Exception {
        serve("");
        callWithoutToken("POST /3", "Fire");
        for (String line : List.of(
                "GET /3", "GET /v1/outbox/7", "POST /Nobody?dry-run", "POST /3?sim", "POST /Nobody,3?dry-run")) {
            call(line, "Fire");
        }
        Shell.await(() -> health("").equals("200 true []"));

        call("POST /Nobody", "Fire");

        assertThat(health("")).isEqualTo("503 false [\"refused_alarm\"]");
        assertThat(tms("status").out()).contains("Nobody").doesNotContain("Fire");
    }
}
