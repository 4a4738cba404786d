package tms.system.windows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import tms.strings.RecodedStream;
import tms.system.Platform;

/** Text as {@code echo} and other console programs write it on Windows. Elsewhere it is left as it is. */
public final class CodePage {
    private static final int UTF_8_PAGE = 65001;
    private static final int SYSTEM_LOCALE = 0x800;
    private static final int OEM_PAGE_AS_NUMBER = 0x2000000B;

    private CodePage() {}

    /** The stream, with each line that is not UTF-8 made so. */
    public static InputStream toUtf8(InputStream in) {
        if (Platform.current() == Platform.WINDOWS) {
            return new RecodedStream(in, CodePage::decode);
        }
        return in;
    }

    public static byte[] toUtf8(byte[] bytes) throws IOException {
        return toUtf8(new ByteArrayInputStream(bytes)).readAllBytes();
    }

    private static byte[] decode(byte[] bytes) {
        int page = Win32.available() ? current() : UTF_8_PAGE;
        char[] chars = new char[bytes.length];
        int count = 0;
        if (page != UTF_8_PAGE) {
            count = Win32.call(Win32.kernel("MultiByteToWideChar"), page, 0, bytes, bytes.length, chars, chars.length);
        }
        return count == 0 ? bytes : new String(chars, 0, count).getBytes(UTF_8);
    }

    /** Without a console it is the system's. GetOEMCP would give that of tms.exe's manifest. */
    private static int current() {
        int[] page = {Win32.call(Win32.kernel("GetConsoleOutputCP"))};
        if (page[0] == 0) {
            Win32.call(Win32.kernel("GetLocaleInfoW"), SYSTEM_LOCALE, OEM_PAGE_AS_NUMBER, page, 2);
        }
        return page[0];
    }
}
