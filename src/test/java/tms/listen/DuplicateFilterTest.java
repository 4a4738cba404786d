package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.FakeClock;
import tms.link.Arrival;
import tms.link.Via;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;

class DuplicateFilterTest {
    private static final Text TEXT = new Text(0, true, "", "", "Hi");

    private final FakeClock clock = new FakeClock();
    private final DuplicateFilter duplicates = new DuplicateFilter(clock);

    private IncomingText lookUp(int source, Pdu pdu) {
        return duplicates.lookUp(new Arrival.Datagram(source, null, Via.ANY, pdu.encode()), pdu);
    }

    @Test
    void aRepeatIsTheSameSenderNumberAndTextWithinFiveMinutes() {
        IncomingText first = lookUp(1, TEXT);
        assertThat(List.of(lookUp(2, TEXT), lookUp(1, TEXT.withSeq(1)), lookUp(1, new Text(0, true, "", "", "Ho"))))
                .doesNotContain(first);
        clock.advance(Duration.ofMinutes(5));
        assertThat(lookUp(1, TEXT)).isSameAs(first);
        clock.advance(Duration.ofSeconds(1));
        assertThat(lookUp(1, TEXT)).isNotSameAs(first);
        assertThat(lookUp(1, new PlainText("Hi"))).isNotSameAs(lookUp(1, new PlainText("Hi")));
    }

    @ParameterizedTest
    @CsvSource({"true, 17, 40", "true, 16, 16", "false, 5, 40", "false, 4, 4"})
    void theSameWordsAreNewWhenTheirNumberComesRound(boolean ack, int numbers, int distinct) {
        assertThat(IntStream.range(0, 40)
                        .mapToObj(i -> lookUp(1, new Text(i % numbers, ack, "", "", "Hi")))
                        .distinct())
                .hasSize(distinct);
    }
}
