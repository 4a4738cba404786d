package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import tms.http.server.RawClient;
import tms.protocol.Ack;
import tms.protocol.Text;

class HttpTest extends HttpSite {

    private static final String ALERT = """
            {"groupKey": "%s", "alerts": [{"status": "%s", "labels": {"alertname": "PumpDown"}}]}""";

    @Test
    void itDoesNotStartWithoutAToken() throws Exception {
        Path token = Files.writeString(home.resolve("token"), TOKEN.substring(1));

        Files.setPosixFilePermissions(token, PosixFilePermissions.fromString("rw-r--r--"));
        tms("listen --http 0 --http-token-file " + token).assertRefused("every user can read", "chmod");
        Files.setPosixFilePermissions(token, PosixFilePermissions.fromString("rw-r-----"));
        tms("listen --http 0").assertRefused("needs a token", "openssl rand -hex 16");
        tms("listen --http 0 --http-token-file " + token).assertRefused("fewer than 16");
        tms("listen --http 0 --http-token-file " + token + ".gone").assertRefused("token.gone");
        tms("listen --http example.org:80").assertRefused("an IP address and a port");
        tms("listen --http-token-file " + token).assertRefused("without --http");
    }

    @Test
    void anAlarmIsStoredSentAndCanBeFollowed() throws Exception {
        serve(" --history 1h");

        assertThat(call("POST /2?title=Hall+B&priority=high", "Fire").body()).isEqualTo("""
                {"texts":[{"target":"2","to":2,"group":false,"status":"queued","id":1,"text":"Hall B: Fire",\
                "format":"motorola","service":"priority","attempts":0,"elapsed_ms":0}],"effect":"queued","ok":true,"id":"1"}
                """);
        assertThat(radio.acknowledge().body()).isEqualTo("Hall B: Fire");
        listener.awaitError("id 1  2  delivered");
        assertThat(json("GET /v1/outbox/1", "").path("status").asText()).isEqualTo("delivered");
        assertThat(json("DELETE /v1/outbox/1", "").path("status").asText()).isEqualTo("delivered");

        json("GET /2/send?message=Out", "");
        assertThat(radio.acknowledge().body()).isEqualTo("Out");
        assertThat(new Run(0, call("GET /v1/history?since=1h", "").body(), "").columns("text"))
                .containsExactly("Hall B: Fire", "Out");
        assertThat(json("GET /v1/history?last=1", "").path("text").asText()).isEqualTo("Out");
    }

    @Test
    void theQueryHasTheOptionsOfSend() throws Exception {
        serve("");
        String longText = "word ".repeat(300);

        assertThat(json("POST /3", longText).path("texts")).hasSize(3);
        assertThat(json("PUT /4?max-parts=1&stamp=true&service=immediate", longText)
                        .path("texts")
                        .toString())
                .containsPattern("\"text\":\"\\d\\d:\\d\\d word[ a-z]+\\.\\.\\.\".*\"immediate\"");
        long id = json("POST /?expires=1h", "{\"topic\": \"5\", \"message\": \"Hi\"}")
                .at("/texts/0/id")
                .asLong();
        JsonNode row = json("DELETE /v1/outbox/" + id, "");
        assertThat(row.path("status").asText()).isEqualTo("cancelled");
        assertThat(Instant.parse(row.path("expires").asText()))
                .isEqualTo(Instant.parse(row.path("queued").asText()).plusSeconds(3600));
    }

    @Test
    void aGroupsLastStateReplacesItsEarlierOnes() throws Exception {
        serve("");
        String longKey = "k".repeat(500);

        json("POST /3", ALERT.formatted(longKey, "firing"));
        json("POST /3", ALERT.formatted(longKey + "2", "firing"));
        json("POST /3", ALERT.formatted(longKey, "resolved"));

        assertThat(tms("outbox --json").columns("id", "text"))
                .containsExactly("2 FIRING 1: PumpDown", "3 RESOLVED: PumpDown");
    }

    @Test
    void aResolvedGroupCancelsItsQuestionAndTellsOnlyThoseWhoWereAsked() throws Exception {
        serve("");

        JsonNode question = json("POST /2,3?ask=1h&expect=go", ALERT.formatted("g", "firing"))
                .path("question");
        assertThat(radio.acknowledge().body()).isEqualTo("FIRING 1: PumpDown. Reply GO #100");
        assertThat(json("POST /2,3?ask=1h", ALERT.formatted("g", "firing")).path("question"))
                .isEqualTo(question);

        assertThat(json("POST /2,3?ask=1h", ALERT.formatted("g", "resolved")).findValuesAsText("target"))
                .containsExactly("2");
        assertThat(radio.acknowledge().body()).isEqualTo("RESOLVED: PumpDown");
        assertThat(json("GET /v1/questions/" + question.path("id"), "")
                        .path("status")
                        .asText())
                .isEqualTo("cancelled");
    }

    @Test
    void aRefusalNamesItsCauseAndStoresNothing() throws Exception {
        serve("");
        String refusals = """
                400 POST /Nobody Nobody
                400 POST /2?dry dry-run=true
                400 POST /2?Sim=1 dry-run=true
                400 POST /2?test=true dry-run=true
                400 POST /2?dryrun=perhaps perhaps
                400 POST /1-1001 1,000
                400 POST /2?expires=soon soon
                400 POST /2?expect=ok ask
                400 POST /2?max-parts=11 max-parts
                400 GET /v1/history?since=then then
                404 GET /v1/outbox/7 7
                404 DELETE /v1/outbox/7 7
                404 GET /v1/questions/7 7
                404 GET /v1/account route
                404 POST /2/json route
                405 GET /2?message=Hi /TARGETS/send
                405 PATCH /2 POST
                405 DELETE /v1/questions/7 GET
                """;
        for (String line : refusals.lines().toList()) {
            String[] words = line.split(" ");
            RawClient.Answer answer = call(words[1] + " " + words[2], "Hi");
            assertThat(answer.status()).as(line).isEqualTo(Integer.parseInt(words[0]));
            assertThat(Run.rows(answer.body()).get(0).path("error").asText()).contains(words[3]);
            assertThat(callWithoutToken(words[1] + " " + words[2], "Hi").status())
                    .isEqualTo(401);
        }
        assertThat(tms("outbox --all").out()).isEmpty();
        assertThat(listener.stop().err())
                .contains("http: 401 for 127.0.0.1: the token is missing")
                .doesNotContain(TOKEN);
    }

    @Test
    void healthNeedsNoTokenAndTellsOfNoText() throws Exception {
        serve("");
        json("POST /7654321", "Pump");

        Shell.await(() -> callWithoutToken("GET /v1/health", "").status() == 200);
        assertThat(callWithoutToken("GET /v1/health", "").body())
                .matches("\\{\"healthy\":true,\"waiting\":1,\"oldest_seconds\":\\d+,\"problems\":\\[]}\n");
    }

    @Test
    void anOutboxThatCannotBeWrittenIsWorthARetry() throws Exception {
        Path file = Files.createDirectories(home.resolve(".local/state/tms")).resolve("outbox.db");
        Files.writeString(file, "no database, but long enough to be read as one".repeat(10));
        serve("");

        assertThat(call("POST /2", "Hi").head()).contains("503", "retry-after");
        RawClient.Answer health = callWithoutToken("GET /v1/health", "");
        assertThat(health.status()).isEqualTo(503);
        assertThat(health.body())
                .contains("\"healthy\":false", "\"store\"", "\"refused_alarm\"", "the outbox cannot be read")
                .doesNotContain("waiting");

        Files.delete(file);
        assertThat(call("POST /2", "Hi").status()).isEqualTo(200);
    }

    @Test
    void anAlarmGoesFromHttpToTheRadioAndItsAnswerToTheHook() throws Exception {
        Path heard = home.resolve("heard");
        Path hook = Files.writeString(home.resolve("hook"), "#!/bin/sh\ncat > " + heard + "\n");
        assertThat(hook.toFile().setExecutable(true)).isTrue();
        serve(" --exec " + hook);

        long id = json("POST /2?ask=1h", "Pump stopped").at("/question/id").asLong();
        assertThat(radio.acknowledge().body()).isEqualTo("Pump stopped. Reply OK #100");
        radio.send(new Text(7, true, "", "", "OK #100 going"));

        assertThat(radio.receiveAck()).isEqualTo(new Ack(7, false));
        assertThat(json("GET /v1/questions/" + id, "").path("answer").asText()).isEqualTo("OK #100 going");
        Shell.await(() -> Files.exists(heard) && Files.readString(heard).equals("OK #100 going"));
    }
}
