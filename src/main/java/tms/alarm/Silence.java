package tms.alarm;

import java.sql.SQLException;
import java.text.Normalizer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.store.Transaction;
import tms.strings.Unicode;

/** Some words under which alarms are held back until a time. */
public record Silence(String words, Instant until) {
    public static List<Silence> inForce(Transaction tx) throws SQLException {
        return tx.rows(
                "SELECT words, until_ms FROM silences WHERE :network AND until_ms > :now ORDER BY until_ms",
                row -> new Silence(row.getString(1), Instant.ofEpochMilli(row.getLong(2))));
    }

    /** Letter case, and the kind and number of spaces, do not count. */
    static String fold(String text) {
        return Unicode.normalize(text, Normalizer.Form.NFKC)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT)
                .strip()
                .replaceAll("\\s+", " ");
    }

    boolean isKey(@Nullable String key) {
        return key != null && fold(key).equals(fold(words));
    }

    /** Whether a text has these as whole words. "Pump 3" is in neither "Pump 30" nor "Pump 3.5". */
    boolean isIn(String text) {
        String whole = "(?<![\\p{L}\\p{N}])" + Pattern.quote(fold(words)) + "(?![\\p{L}\\p{M}\\p{N}]|(?<=\\d)[.,]\\d)";
        return Pattern.compile(whole).matcher(fold(text)).find();
    }
}
