package tms.terminal;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import tms.strings.SafeText;

/** Writes a table for a spreadsheet, in which every cell stays text. */
public final class CsvOutput {
    /** Without it, Excel reads UTF-8 in the PC's code page. */
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    /** The start of a formula, in a cell or in what a spreadsheet that splits at semicolons takes for one. */
    private static final Pattern FORMULA = Pattern.compile("(^\\s*+|;\"?)(?=[-=+@＝＋－＠])");

    private final Terminal terminal;

    /** Writes the header. */
    public CsvOutput(Terminal terminal, String... columns) {
        this.terminal = terminal;
        terminal.write(BYTE_ORDER_MARK);
        write(columns);
    }

    /** An apostrophe keeps a spreadsheet from computing what follows it. */
    public void write(String... cells) {
        Object[] asText = Stream.of(cells)
                .map(cell -> FORMULA.matcher(SafeText.line(cell)).replaceAll("$1'"))
                .toArray();
        terminal.write(CSVFormat.RFC4180.format(asText) + "\r\n");
    }
}
