package tms.sender;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;

/** Reads the labels of charsets as browsers do: programs name a standard, and then write the wider set of their system. */
public final class Charsets {
    /** Java's name for what a label means, by the label or by Java's own name for it. */
    private static final Map<String, String> MEANT = Map.ofEntries(
            Map.entry("iso-8859-1", "windows-1252"),
            Map.entry("iso-8859-8-i", "iso-8859-8"),
            Map.entry("iso-8859-9", "windows-1254"),
            Map.entry("x-iso-8859-11", "windows-874"),
            Map.entry("tis-620", "windows-874"),
            Map.entry("macintosh", "x-MacRoman"),
            Map.entry("gb2312", "gb18030"),
            Map.entry("gbk", "gb18030"),
            Map.entry("x-gbk", "gb18030"),
            Map.entry("big5", "x-MS950-HKSCS"),
            Map.entry("euc-kr", "x-windows-949"),
            Map.entry("euc-jp", "x-eucJP-Open"),
            Map.entry("shift_jis", "windows-31j"),
            Map.entry("x-ibm942c", "windows-31j"),
            Map.entry("iso-2022-jp", "x-windows-iso2022jp"));

    private static final Pattern DECLARATION =
            Pattern.compile("(?i)(?:charset|encoding)\\s*+=\\s*+[\"']?([\\w.:-]{1,40})");
    private static final Pattern ENCODED_WORD =
            Pattern.compile("(?i)=\\?([\\w.:-]{1,40})(?:\\*[\\w-]{1,20})?(?=\\?[bq]\\?)");

    private Charsets() {}

    /** A label that is unknown says nothing. Nor does "us-ascii", which mail programs put on whatever a script gives them. */
    public static Charset named(String label, Charset otherwise) {
        if (label.isEmpty()) {
            return otherwise; // as for most requests, and Java takes long to find that it has no such name
        }
        try {
            String name = Charset.isSupported(label) ? Charset.forName(label).name() : label;
            return name.equals("US-ASCII")
                    ? otherwise
                    : Charset.forName(MEANT.getOrDefault(name.toLowerCase(Locale.ROOT), name));
        } catch (IllegalArgumentException e) {
            return otherwise;
        }
    }

    /** The one that is declared in a Content-Type, or at the start of a page or of an XML document. */
    public static Charset declaredIn(String text, Charset otherwise) {
        Matcher declaration = DECLARATION.matcher(text);
        return declaration.find() ? named(declaration.group(1), otherwise) : otherwise;
    }

    /** Decodes the form {@code =?UTF-8?B?...?=} of RFC 2047. Mime4j's search for it is quadratic at worst, hence the bound. */
    public static String decodeWords(String header) {
        if (!header.contains("=?")) {
            return header;
        }
        String labelled =
                ENCODED_WORD.matcher(Phrases.bounded(header)).replaceAll(word -> "=?" + named(word.group(1), UTF_8));
        return DecoderUtil.decodeEncodedWords(labelled, DecodeMonitor.SILENT, UTF_8);
    }
}
