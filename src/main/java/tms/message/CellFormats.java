package tms.message;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;

/**
 * Shows a workbook's numbers. A date or a time is a number there, and only its format tells. Which way round a date
 * is shown depends on the PC that opens it, so all come out as 2027-01-31 06:30.
 */
final class CellFormats {
    /** A spreadsheet shows this many digits, which hides the errors of binary fractions. */
    private static final MathContext SHOWN_DIGITS = new MathContext(15);

    /** Beyond this scale a number is not written out. */
    private static final int LARGEST_SCALE = 30;

    private static final int SECONDS_A_DAY = 86_400;

    /** What is no code in a format: quoted or escaped text, spacing, and a colour or a locale in brackets. */
    private static final Pattern LITERAL =
            Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?![hms]++])[^\\]]*+]|general|am/pm");

    /** Thousands are not separated, since the number may be an ID. */
    private static final Pattern DIGITS = Pattern.compile("#*+0++(?:\\.0*+#*+)?%?");

    private final Map<String, String> codes = new HashMap<>();
    private final Map<String, DecimalFormat> numberFormats = new HashMap<>();

    String show(Cell cell, BigDecimal value) {
        if (Math.abs(value.scale()) > LARGEST_SCALE) {
            return value.toString();
        }
        String code = codes.computeIfAbsent(format(cell), CellFormats::code);
        boolean hasTime = code.contains("h") || code.contains("s");
        boolean hasDate = code.contains("d") || code.contains("y") || (code.contains("m") && !hasTime);
        if (value.signum() >= 0 && (hasDate || hasTime)) {
            String date = hasDate ? cell.asDate().toLocalDate().toString() : "";
            return (date + " " + (hasTime ? time(value, code) : "")).strip();
        }

        BigDecimal shown = value.round(SHOWN_DIGITS);
        if (DIGITS.matcher(code).matches()) {
            return numberFormats
                    .computeIfAbsent(code, CellFormats::numberFormat)
                    .format(shown);
        }
        return shown.stripTrailingZeros().toPlainString();
    }

    /** The library does not know the formats of dates and times that East Asian versions have built in. */
    private static String format(Cell cell) {
        int id = requireNonNullElse(cell.getDataFormatId(), 0);
        if (cell.getDataFormatString() != null) {
            return cell.getDataFormatString();
        } else if (id >= 32 && id <= 35) {
            return "h:mm";
        }
        return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "yyyy-mm-dd" : "";
    }

    /** The codes of a format's first section, which is for positive numbers. */
    private static String code(String format) {
        String bare = LITERAL.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
        return bare.split(";", 2)[0].replace(",", "").strip();
    }

    /** With hours in brackets it is a duration, which may pass a day. */
    private static String time(BigDecimal days, String code) {
        long seconds = Math.round(days.doubleValue() * SECONDS_A_DAY);
        var time = Duration.ofSeconds(code.contains("[") ? seconds : seconds % SECONDS_A_DAY);
        String minutes = String.format(Locale.ROOT, "%02d:%02d", time.toHours(), time.toMinutesPart());
        boolean showsSeconds = code.contains("s") && time.toSecondsPart() != 0;
        return showsSeconds ? String.format(Locale.ROOT, "%s:%02d", minutes, time.toSecondsPart()) : minutes;
    }

    private static DecimalFormat numberFormat(String code) {
        var format = new DecimalFormat(code, DecimalFormatSymbols.getInstance(Locale.ROOT));
        format.setRoundingMode(RoundingMode.HALF_UP);
        return format;
    }
}
