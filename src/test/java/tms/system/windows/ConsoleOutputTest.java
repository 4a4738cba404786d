package tms.system.windows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsoleOutputTest {
    private final StringBuilder shown = new StringBuilder();
    private final OutputStream out = new ConsoleOutput(new ConsoleOutput.Screen() {
        @Override
        public void show(String text) {
            shown.append(text);
        }

        @Override
        public void colour(int bits) {
            shown.append('<').append(bits).append('>');
        }
    });

    @Test
    void coloursBecomeCallsAndNoCharacterIsCutInTwo() throws IOException {
        for (byte b : "Łódź \u001B[32mdelivered\u001B[0m \u001B[31m你\u001B[0m\n".getBytes(UTF_8)) {
            out.write(b);
        }
        assertThat(shown).hasToString("Łódź <2>delivered<0> <4>你<0>\r\n");
    }

    @Test
    void aProgressLineIsWipedWithSpaces() throws IOException {
        for (String status : List.of("3 of 9", "")) {
            out.write(("\r\u001B[K" + status).getBytes(UTF_8));
            out.flush();
        }
        assertThat(shown).hasToString("\r\r3 of 9\r      \r");
    }
}
