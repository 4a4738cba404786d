package tms.locate;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.position.Lrrp;
import tms.position.LrrpWriter;
import tms.protocol.LrrpPdu;
import tms.protocol.Target;
import tms.sharing.RequestSink;
import tms.station.Outcome;
import tms.station.SendPolicy;

class LocatorTest {
    private static final int SILENCE = -1;

    private final List<String> sent = new ArrayList<>();
    private final List<LocateOutcome> outcomes = new ArrayList<>();

    /**
     * Each answer of the script is a failure code in hex, or "-" for silence; a "+" after it says that it took a retry.
     */
    private Locator locator(int retries, String script) {
        Iterator<String> answers = List.of(script.split(" ")).iterator();
        RequestSink radio = (request, finished) -> {
            Lrrp message = Lrrp.decodeOrNull(request.pdu().encode());
            sent.add(message.type() + "/" + request.policy().retries());
            String answer = answers.next();
            int code = answer.equals("-") ? SILENCE : Integer.parseInt(answer.replace("+", ""), 16);
            finished.accept(outcome(message, code, answer.endsWith("+") ? 2 : 1));
        };
        return new Locator(radio, Target.radio(1), new SendPolicy(null, retries, 25, false, false), outcomes::add);
    }

    private static Outcome outcome(Lrrp request, int code, int attempts) {
        if (code == SILENCE) {
            return new Outcome(Outcome.Status.UNCONFIRMED, null, attempts, Duration.ZERO, 0, null, false);
        }
        var answer = new LrrpPdu(LrrpWriter.result(request.type().answer(), request.id(), code));
        return new Outcome(Outcome.Status.DELIVERED, null, attempts, Duration.ZERO, 0, null, false, answer);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 0 0,        ACCEPTED, STOP/0 START/2",
        "2, 13 0,       ACCEPTED, STOP/0 START/2",
        "2, - 0,        ACCEPTED, STOP/0 START/2",
        "2, - -,        SILENT,   STOP/0 START/2",
        "2, a a,        REJECTED, STOP/0 START/2",
        "2, 0 16+,      ACCEPTED, STOP/0 START/2",
        "2, 0 16,       REJECTED, STOP/0 START/2",
        "2, a 16+,      REJECTED, STOP/0 START/2",
        "0, - 16,       REJECTED, STOP/0 START/0",
        "2, - 16+ 0 0,  ACCEPTED, STOP/0 START/2 STOP/1 START/2",
        "2, - 16 - 16+, REJECTED, STOP/0 START/2 STOP/1 START/2"
    })
    void aStartIsAcceptedOnlyIfItsIntervalHolds(
            int retries, String script, LocateOutcome.Status status, String requests) {
        locator(retries, script).start(Duration.ofMinutes(5));

        assertThat(outcomes).extracting(LocateOutcome::status).containsExactly(status);
        assertThat(String.join(" ", sent)).isEqualTo(requests);
    }

    @ParameterizedTest
    @CsvSource({"0, ACCEPTED", "13, ACCEPTED", "a, REJECTED", "-, SILENT"})
    void aStopIsAcceptedIfNothingRunsAfterIt(String script, LocateOutcome.Status status) {
        locator(2, script).stop();

        assertThat(outcomes).extracting(LocateOutcome::status).containsExactly(status);
    }

    @Test
    void theShareIsThatOfTheReportsAirtime() {
        assertThat(Locator.channelShare(100, Duration.ofSeconds(264))).isEqualTo(25);
        assertThat(Locator.shortestInterval(100, 25)).hasSeconds(264);
        assertThat(Locator.shortestInterval(1, 25)).hasSeconds(3);
    }
}
