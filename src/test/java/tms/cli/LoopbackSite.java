package tms.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.link.Sockets;

/** A home folder, a free port and radio 2, for tests that run whole commands within this process over real sockets. */
abstract class LoopbackSite {
    @TempDir(factory = MemoryFolders.class)
    Path home;

    int port;
    LoopbackRadio radio;
    private final Deque<Background> started = new ArrayDeque<>();

    @BeforeEach
    void open() throws IOException {
        port = Sockets.freePort();
        radio = new LoopbackRadio(2, port);
    }

    @AfterEach
    void close() throws Exception {
        radio.close();
        for (Background command : started) {
            command.close();
        }
    }

    Background start(String words, String input, String terminals) {
        started.addFirst(new Background(home, port, words, input, terminals));
        return started.getFirst();
    }

    Background start(String words) {
        return start(words, "", "");
    }

    Run tms(String words) throws Exception {
        return start(words).finish();
    }

    Background listen(String options) throws InterruptedException {
        return start("listen --json --no-pace " + options).awaitError("Listening on UDP " + port);
    }
}
