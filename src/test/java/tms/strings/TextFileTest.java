package tms.strings;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static String strictly(byte[] bytes, Charset charset) throws IOException {
        return TextFile.read(new ByteArrayInputStream(bytes), "list", charset, TextFile.STRICT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkOverrulesTheNamedCharset(String name) throws IOException {
        byte[] bytes = "\uFEFFPożar\r\nhali\rB\n\u001A".getBytes(Charset.forName(name));

        assertThat(strictly(bytes, TextFile.charset("cp850"))).isEqualTo("Pożar\nhali\nB\n");
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1250, Pożar",
        "windows-1251, Да",
        "windows-1254, Yangın",
        "cp850, Tür",
        "x-MacRoman, Tür",
        "GBK, 四号门"
    })
    void anotherCharsetIsNamedAndNeverGuessed(String name, String word) throws IOException {
        String text = "to,text\n".repeat(5000) + word;
        byte[] bytes = text.getBytes(Charset.forName(name));

        assertThat(strictly(bytes, TextFile.charset(name))).isEqualTo(text);
        assertThatThrownBy(() -> strictly(bytes, UTF_8))
                .hasMessageContainingAll("list, line 5001", "CSV UTF-8", "--charset");
    }

    @Test
    void utf16WithoutAMarkIsRefused() {
        assertThatThrownBy(() -> strictly("101,Hi".getBytes(UTF_16LE), UTF_8)).isInstanceOf(NotTextException.class);
    }

    @Test
    void anAlarmGetsReplacementCharacters() {
        assertThat(TextFile.decode(new byte[] {'T', (byte) 0xFC, 0, 'r'}, UTF_8))
                .isEqualTo("T\uFFFDr");
    }

    @Test
    void aShortFirstLineOfALiveStreamIsNotHeldBack() throws IOException {
        var live = new ByteArrayInputStream("A\n".getBytes(UTF_8)) {
            @Override
            public synchronized int read(byte[] bytes, int at, int size) {
                assertThat(available()).as("a read that would wait").isPositive();
                return super.read(bytes, at, size);
            }
        };
        var lines = new Lines(live, TextFile.charset("cp850"));

        assertThat(lines.advance()).isTrue();
        assertThat(lines.text()).isEqualTo("A");
    }
}
