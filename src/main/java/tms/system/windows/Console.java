package tms.system.windows;

import com.sun.jna.Pointer;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import org.jspecify.annotations.Nullable;
import tms.strings.Utf8Stream;

/** A standard stream that is a Windows console, which takes and gives UTF-16 whatever its code page. */
public final class Console implements ConsoleOutput.Screen {
    private static final int FIRST_HANDLE = -10;
    private static final int PIPE = 3;
    private static final int ATTRIBUTES_IN_INFO = 4;
    private static final int BRIGHT = 8;

    private final Pointer handle;
    private final int usualAttributes;

    private Console(Pointer handle) {
        this.handle = handle;
        short[] info = new short[11];
        Win32.call(Win32.kernel("GetConsoleScreenBufferInfo"), handle, info);
        usualAttributes = info[ATTRIBUTES_IN_INFO];
    }

    /** The console of stream 0, 1 or 2, unless that is redirected or this is not Windows. */
    public static @Nullable Console of(int stream) {
        Pointer handle = handle(stream);
        if (handle != null && Win32.call(Win32.kernel("GetConsoleMode"), handle, new int[1]) != 0) {
            return new Console(handle);
        }
        return null;
    }

    /** Standard input that is no console. Not every kind of pipe can say how much it holds. */
    public static InputStream redirected(InputStream in) {
        return new FilterInputStream(in) {
            @Override
            public int available() {
                try {
                    return super.available();
                } catch (IOException e) {
                    return 0;
                }
            }
        };
    }

    public static boolean isPipe(int stream) {
        Pointer handle = handle(stream);
        return handle != null && Win32.call(Win32.kernel("GetFileType"), handle) == PIPE;
    }

    private static @Nullable Pointer handle(int stream) {
        if (Win32.available()) {
            return Win32.kernel("GetStdHandle").invokePointer(new Object[] {FIRST_HANDLE - stream});
        }
        return null;
    }

    /** A stream to which UTF-8 is written. */
    public OutputStream output() {
        return new ConsoleOutput(this);
    }

    @Override
    public void show(String text) throws IOException {
        int[] written = new int[1];
        for (int at = 0; at < text.length(); at += written[0]) {
            char[] rest = text.substring(at).toCharArray();
            if (Win32.call(Win32.kernel("WriteConsoleW"), handle, rest, rest.length, written, null) == 0) {
                throw new IOException("the console has gone");
            }
        }
    }

    @Override
    public void colour(int bits) {
        int attributes = bits == 0 ? usualAttributes : (usualAttributes & ~15) | BRIGHT | bits;
        Win32.call(Win32.kernel("SetConsoleTextAttribute"), handle, attributes);
    }

    /** Gives UTF-8, up to Ctrl-Z at the start of a line. */
    public InputStream input() {
        return new Utf8Stream(new Reader() {
            @Override
            public int read(char[] chars, int at, int size) {
                char[] line = new char[size];
                int[] count = new int[1];
                Win32.call(Win32.kernel("ReadConsoleW"), handle, line, size, count, null);
                System.arraycopy(line, 0, chars, at, count[0]);
                return count[0] == 0 || line[0] == '\u001A' ? -1 : count[0];
            }

            @Override
            public void close() {}
        });
    }
}
