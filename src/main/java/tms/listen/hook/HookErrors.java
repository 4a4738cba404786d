package tms.listen.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;

/** Passes a hook's standard error on a line at a time, made safe: it may well repeat what a radio sent. */
final class HookErrors {
    private static final int LONGEST_LINE = 512;

    private final Consumer<String> sink;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    HookErrors(Consumer<String> sink) {
        this.sink = sink;
    }

    /** Reads what the hook has written so far, without waiting. */
    void read(InputStream in) throws IOException {
        for (byte b : in.readNBytes(in.available())) {
            boolean startsCharacter = (b & 0xC0) != 0x80;
            if (b == '\n' || line.size() >= (startsCharacter ? LONGEST_LINE : LONGEST_LINE + 4)) {
                finish();
            }
            if (b != '\n') {
                line.write(b);
            }
        }
    }

    void finish() {
        if (line.size() > 0) {
            sink.accept(line.toString(UTF_8).stripTrailing());
            line.reset();
        }
    }
}
