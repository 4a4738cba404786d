package tms.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tms.FakeClock;
import tms.RecordedNotices;

class OwnerWatchdogTest {
    private final FakeClock clock = new FakeClock();
    private final RecordedNotices notices = new RecordedNotices();
    private final OwnerWatchdog watchdog = new OwnerWatchdog(clock, notices);
    private Selector selector;
    private IpcChannel owner;

    @BeforeEach
    void open() throws IOException {
        Pipe pipe = Pipe.open();
        selector = Selector.open();
        owner = new IpcChannel(pipe.source(), pipe.sink(), selector, clock);
        assertThat(watchdog.check(owner, false)).isEqualTo(FakeClock.START.plusSeconds(4));
        clock.advance(Duration.ofSeconds(5));
        watchdog.check(owner, false);
        owner.flush();
        assertThat(owner.receive()).isEqualTo(IpcMessage.Signal.PROBE);
        clock.advance(Duration.ofSeconds(5));
    }

    @AfterEach
    void close() throws IOException {
        owner.close();
        selector.close();
    }

    @Test
    void aCommandGivesUpAnOwnerThatAnswersNoProbe() {
        assertThatThrownBy(() -> watchdog.check(owner, false)).hasMessageContaining("suspended");
    }

    @Test
    void aListenerWarnsOnceAndSaysWhenTheOwnerIsBack() throws IOException {
        assertThat(watchdog.check(owner, true)).isNull();
        clock.advance(Duration.ofSeconds(5));
        watchdog.check(owner, true);
        watchdog.heard();
        watchdog.heard();

        assertThat(notices.lines).hasSize(2).endsWith("the port's owner answers again");
    }
}
