package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code tms status}, {@code /v1/health} and {@code /metrics}. */
class StatusTest extends HttpSite {
    private static final String ALERT =
            "{\"alerts\": [{\"status\": \"firing\", \"labels\": {\"alertname\": \"PumpDown\"}}]}";

    private List<String> problems() throws Exception {
        return Run.rows(tms("status --json").out()).get(0).findValuesAsText("kind");
    }

    @Test
    void withNothingThereAllIsWellAndNoFileIsMade() throws Exception {
        Run run = tms("status --json");

        assertThat(run.columns("healthy", "service", "waiting", "questions")).containsExactly("true false 0 0");
        assertThat(run.code()).isZero();
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void textsThatNothingSendsAreAProblemUntilAServiceHasSentThem() throws Exception {
        tms("send --queue 2 Pump");
        Run plain = tms("status");
        assertThat(plain.code()).isEqualTo(1);
        assertThat(plain.out()).startsWith("1 problem:").contains("tms listen", "1 for 2: nothing runs to send it");

        serve("");
        radio.acknowledge();
        listener.awaitError("delivered");

        assertThat(tms("status --json").columns("healthy", "service", "waiting"))
                .containsExactly("true true 0");
    }

    @Test
    void aLateTextCountsByTheServicesOwnLimit() throws Exception {
        serve(" --late-after 0.2s");
        json("POST /7654321", "Pump");
        Shell.await(
                () -> callWithoutToken("GET /v1/health?strict=true", "").body().contains("late_text"));

        assertThat(callWithoutToken("GET /v1/health?strict=true", "").status()).isEqualTo(503);
        assertThat(callWithoutToken("GET /v1/health?strict=false", "").status()).isEqualTo(200);
        assertThat(callWithoutToken("GET /v1/health", "").body()).doesNotContain("7654321", "Pump");
        assertThat(problems()).containsExactly("late_text");
    }

    @Test
    void anUnansweredQuestionAndBrokenContactsAreProblems() throws Exception {
        tms("ask --no-pace --wait 0.05s --timeout 0.05 3 Pump");
        assertThat(problems()).containsExactly("unanswered");

        Path contacts = Files.writeString(home.resolve("fleet.csv"), "PK\3\4");
        assertThat(tms("status --contacts " + contacts).out()).contains("fleet.csv has a fault");
    }

    @Test
    void metricsNeedTheTokenAndNameNoRadio() throws Exception {
        serve("");
        json("POST /2,7654321", "Pump");
        radio.acknowledge();
        listener.awaitError("delivered");

        assertThat(callWithoutToken("GET /metrics", "").status()).isEqualTo(401);
        String metrics = call("GET /metrics", "").body();
        assertThat(metrics.lines())
                .contains(
                        "tms_outbox_waiting 1",
                        "tms_texts_total{outcome=\"delivered\"} 1",
                        "tms_questions_open 0",
                        "tms_problems{kind=\"link_down\"} 0");
        assertThat(metrics)
                .containsPattern("tms_link_up\\{link=\".+\"} 1")
                .containsPattern("tms_time_to_air_seconds_count [12]")
                .doesNotContain("7654321", "Pump");
    }

    @Test
    void aPreviewStoresNothingAndAnUnknownOptionOnlyWarns() throws Exception {
        serve("");

        assertThat(call("POST /2?dry-run=true", ALERT).body()).contains("alertmanager", "FIRING 1: PumpDown");
        assertThat(tms("outbox --all").out()).isEmpty();
        assertThat(json("POST /2?aks=soon&expires=80", "Pump").path("warnings").toString())
                .contains("aks", "ask");
        assertThat(radio.acknowledge().body()).isEqualTo("Pump");
    }

    @Test
    void gotifysRouteTakesItsOwnKindOfToken() throws Exception {
        serve("");

        assertThat(callWithoutToken("POST /2/message", "{\"message\": \"Pump\"}", "X-Gotify-Key: " + TOKEN)
                        .status())
                .isEqualTo(200);
        assertThat(radio.acknowledge().body()).isEqualTo("Pump");
        assertThat(callWithoutToken("POST /2/message?token=wrong", "Pump").status())
                .isEqualTo(401);
    }
}
