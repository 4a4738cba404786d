package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import tms.protocol.Text;

/** A radio that changes hands does not rewrite the history. */
class RecordedNamesTest extends LoopbackSite {
    private String save(String rows) throws IOException {
        return " --contacts " + Files.writeString(home.resolve("fleet.csv"), "Name,ID,Teams\n" + rows);
    }

    @Test
    void aNameIsRecordedWhenItHappensAndFindsItsPersonOnAnyRadio() throws Exception {
        String contacts = save("Ana,2,\nOlle,4,\n");
        Background listener = listen("--count 1 --history 1d" + contacts);
        radio.send(new Text(1, true, "", "", "Here"));
        listener.finish();
        tms("send --no-ack --history 1d" + contacts + " 2 Before");
        tms("send --queue --history 1d" + contacts + " 4,5 Before");
        tms("send --queue --history 1d 2 Unknown");
        save("Ana,3,crew\nTom,2,\nEve,5,\n");
        tms("send --queue --history 1d" + contacts + " 2,3 After");
        String history = "history --json" + contacts;

        assertThat(tms(history).columns("from_name", "name", "text"))
                .containsExactly(
                        "Ana - Here",
                        "- Ana Before",
                        "- Olle Before",
                        "- - Before",
                        "- Tom Unknown",
                        "- Tom After",
                        "- Ana After");
        for (String ana : List.of(" ana", " crew", " --search ANA")) {
            assertThat(tms(history + ana).columns("text")).containsExactly("Here", "Before", "After");
        }
        assertThat(tms(history + " Tom").columns("text")).containsExactly("Unknown", "After");
        assertThat(tms(history + " Olle,5").columns("to")).containsExactly("4", "5");
        assertThat(tms(history + " --last 1 2").columns("name")).containsExactly("Tom");
        assertThat(tms("history --csv" + contacts + " 2").out()).contains(",in,2,,Ana,");
        tms(history + " Nobody").assertRefused("'Nobody'");
    }
}
