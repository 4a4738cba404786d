package tms.link.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import tms.link.Arrival;
import tms.link.Sockets;

class PingerTest {
    @Test
    void anEchoToThisMachineIsAnsweredWithItsToken() throws InterruptedException, IOException {
        BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
        try (Pinger pinger = open(arrivals)) {
            pinger.send(Sockets.LOOPBACK, 0xBEEF, Duration.ofSeconds(10), null);

            assertThat(arrivals.poll(20, TimeUnit.SECONDS)).isEqualTo(new Arrival.EchoReply(Sockets.LOOPBACK, 0xBEEF));
        }
    }

    private static Pinger open(BlockingQueue<Arrival> arrivals) {
        try {
            return Pinger.open(Sockets.LOOPBACK, arrivals::add);
        } catch (IOException e) {
            return Assumptions.abort("this user may not ping: " + e.getMessage());
        }
    }
}
