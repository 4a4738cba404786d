package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import tms.protocol.Ack;
import tms.protocol.Text;

/** {@code ask} and {@code history} as whole commands. */
@EnabledOnOs(OS.LINUX)
class AskTest extends LoopbackSite {
    private static Text text(int seq, String words) {
        return new Text(seq, true, "", "", words);
    }

    @Test
    void aloneItAcknowledgesOnlyTheAnswerAndPrintsIt() throws Exception {
        Background ask = start("ask --no-pace 2,3 Pump_3_stopped");
        assertThat(radio.acknowledge().body()).isEqualTo("Pump 3 stopped. Reply OK #100");
        ask.awaitError("2 has received it");
        radio.send(text(1, "Which\u001B[2J?"));
        ask.awaitError("2 writes: Which\\u001b[2J?");
        assertThat(radio.acknowledge().body()).isEqualTo("Not understood. To take the alarm, reply OK #100");
        radio.send(text(2, "OK, going"));

        assertThat(radio.receiveAck()).isEqualTo(new Ack(2, false));
        Run run = ask.finish();
        assertThat(List.of(run.code(), run.out())).containsExactly(0, "OK, going\n");
        assertThat(tms("ask --list --all --json").columns("id", "number", "status", "text", "from", "answer"))
                .containsExactly("100000 100 answered Pump 3 stopped 2 OK, going");
    }

    @Test
    void aRejectionPassesOverAndNoAnswerIsExit1() throws Exception {
        Background ask = start("ask --json --no-pace --wait 0.3s 2,3 Fire");
        radio.send(new Ack(((Text) radio.receive()).seq(), true));

        Run run = ask.finish();
        assertThat(run.code()).isEqualTo(1);
        assertThat(run.columns("status", "text", "time")).containsExactly("unanswered Fire -");
        assertThat(run.err()).containsSubsequence("2 has rejected it", "3 is asked", "3 has not answered");
    }

    @Test
    void onlyCtrlCCancels() throws Exception {
        assertThat(start("ask --json 2 Fire").awaitError("is asked").interrupt().columns("status"))
                .containsExactly("cancelled");
        Run stopped = start("ask --json 2 Flood").awaitError("is asked").stop();

        assertThat(stopped.err()).contains("tms ask --cancel 101");
        assertThat(tms("ask --list").out()).endsWith("  #101  open  Flood  (asking 2)\n");
        assertThat(tms("ask --cancel 100001").out()).endsWith("  #101  cancelled  Flood\n");
        tms("ask --cancel 3").assertRefused("there is no question #3");
    }

    @Test
    void anyListenerSeesAQueuedQuestionThroughAndSaysThatItHasEnded() throws Exception {
        tms("ask --queue 2 Earlier");
        tms("ask --cancel 100");
        Run queued = tms("ask --queue --json 2 Fire");
        assertThat(queued.columns("id", "number", "status")).containsExactly("100001 101 queued");
        assertThat(queued.err()).contains("no listener is running");
        assertThat(tms("outbox run").err()).contains("a question needs 'tms listen'");

        Background listener = listen("--from 77");
        radio.acknowledge();
        radio.send(text(1, "Hello"));
        radio.send(text(2, "101"));

        assertThat(radio.receiveAck()).isEqualTo(new Ack(2, false));
        assertThat(listener.stop().columns("type", "id", "status", "answer"))
                .containsExactly("question 100001 answered 101");
    }

    @Test
    void theHistoryHasBothDirectionsAndAListenersReplies() throws Exception {
        Background listener = listen("--history 1d --count 1 --exec rev --reply");
        Background send = start("send --history 1d --no-pace 2 Status?");
        radio.acknowledge();
        send.finish();
        radio.send(text(7, "=1+1;@2"));
        assertThat(radio.receiveAck()).isEqualTo(new Ack(7, false));
        radio.acknowledge();
        listener.finish();

        assertThat(tms("history --json").columns("direction", "from", "target", "status", "text"))
                .containsExactly("out - 2 delivered Status?", "in 2 - - =1+1;@2", "out - 2 delivered 2@;1+1=");
        assertThat(tms("history --last 2").out().replaceAll("[-\\d]{10} [:\\d]{8}", "TIME"))
                .isEqualTo("TIME  from 2:  =1+1;@2\nTIME    to 2:  2@;1+1=  (delivered)\n");
        assertThat(tms("history --csv --search =1").out().replaceAll("[-\\d]{10} [:\\d]{8}", "TIME"))
                .isEqualTo("\uFEFFtime,direction,from,to,name,status,subject,text\r\nTIME,in,2,,,,,'=1+1;'@2\r\n");
        assertThat(tms("history --cai 12").out()).isEmpty();
    }

    @Test
    void anEmptyHistorySaysHowToTurnItOnExceptForTheService() throws Exception {
        assertThat(tms("history").err()).contains("history=90d");

        assertThat(Run.in(
                                home,
                                "history",
                                "--state",
                                home.resolve("var/lib/tms").toString())
                        .err())
                .isEmpty();
        tms("history --since lately").assertRefused("--since: 'lately' is not a time");
        tms("history --since 2026-02-30").assertRefused("nor a date");
    }

    @Test
    void aHistoryThatCannotBeWrittenIsAWarningAndStopsNoText() throws Exception {
        Files.writeString(
                Files.createDirectories(home.resolve(".local/state/tms")).resolve("outbox.db"), "damaged".repeat(99));
        Background listener = listen("--history 1d");
        radio.send(text(1, "Hello"));
        assertThat(radio.receiveAck()).isEqualTo(new Ack(1, false));
        Background send = start("send --history 1d --no-pace 2 Hi");
        radio.acknowledge();

        assertThat(send.finish().code()).isZero();
        assertThat(List.of(send.finish().err(), listener.stop().err()))
                .allMatch(err -> err.contains("missing from the history"));
    }
}
