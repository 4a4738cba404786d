package tms;

import java.util.HexFormat;

/** Hex for tests. */
public final class Bytes {
    private Bytes() {}

    public static byte[] of(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    public static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }
}
