package tms.strings;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecodedStreamTest {
    private static final Charset DOS = Charset.forName("IBM866");

    private static String read(byte[]... parts) throws IOException {
        var bytes = new ByteArrayOutputStream();
        Stream.of(parts).forEach(bytes::writeBytes);
        var in = new RecodedStream(
                new ByteArrayInputStream(bytes.toByteArray()), line -> new String(line, DOS).getBytes(UTF_8));
        return new String(in.readAllBytes(), UTF_8);
    }

    @Test
    void onlyALineThatIsNoUtf8IsReadInTheCodePage() throws IOException {
        assertThat(read("Привет\r\n".getBytes(DOS), "Łódź\n".getBytes(UTF_8), "да".getBytes(DOS)))
                .isEqualTo("Привет\r\nŁódź\nда");
        assertThat(read("Gate Łódź\n".getBytes(UTF_16LE))).isEqualTo("Gate Łódź\n");
        assertThat(read()).isEmpty();
    }
}
