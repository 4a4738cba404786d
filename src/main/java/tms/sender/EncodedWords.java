package tms.sender;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;

/** Decodes the form {@code =?UTF-8?B?...?=} of RFC 2047, in which a header may carry any letter. */
public final class EncodedWords {
    /** Far more than any text can hold. It bounds the time of Mime4j's search, which is quadratic at worst. */
    private static final int LONGEST = 20_000;

    private EncodedWords() {}

    /** Mime4j is loaded only for a header that needs it. */
    public static String decode(String header) {
        if (!header.contains("=?") || header.length() > LONGEST) {
            return header;
        }
        return DecoderUtil.decodeEncodedWords(header, DecodeMonitor.SILENT, UTF_8);
    }
}
