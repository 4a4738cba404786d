package tms.system.windows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Shows UTF-8 on a console. The three escape sequences that tms writes are carried out here, since not every console
 * knows them, and switching them on would outlast the program.
 */
final class ConsoleOutput extends OutputStream {
    private static final Pattern ESCAPE = Pattern.compile("\u001B\\[(K|0m|31m|32m)");
    private static final int RED = 4;
    private static final int GREEN = 2;

    /** What a console can do. */
    interface Screen {
        void show(String text) throws IOException;

        /** Chooses the colour of what follows; 0 is the usual one. */
        void colour(int bits);
    }

    private final Screen screen;

    /** Held until a line ends or a flush, so that no character or sequence is cut in two. */
    private final ByteArrayOutputStream held = new ByteArrayOutputStream();

    private int statusWidth;

    ConsoleOutput(Screen screen) {
        this.screen = screen;
    }

    @Override
    public void write(int b) throws IOException {
        held.write(b);
        if (b == '\n') {
            flush();
        }
    }

    @Override
    public void flush() throws IOException {
        String text = held.toString(UTF_8);
        held.reset();
        int at = 0;
        for (Matcher escape = ESCAPE.matcher(text); escape.find(); at = escape.end()) {
            screen.show(text.substring(at, escape.start()));
            switch (escape.group(1)) {
                case "K" -> {
                    screen.show(" ".repeat(statusWidth) + "\r");
                    statusWidth = text.length() - escape.end();
                }
                case "31m" -> screen.colour(RED);
                case "32m" -> screen.colour(GREEN);
                default -> screen.colour(0);
            }
        }
        screen.show(text.substring(at).replace("\n", "\r\n"));
    }
}
