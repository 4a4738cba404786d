package tms.message;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.TextFile;

/** A CSV or TSV file as a spreadsheet saves it: any delimiter, a title above the header, blank rows. */
final class Table {
    private static final String DELIMITERS = "\t;,|";
    /** How far down the header may stand. */
    private static final int MAX_PREAMBLE = 30;

    /** In choosing a delimiter, a header outranks a target, and either outranks any number of columns. */
    private static final int RANK = 1 << 28;

    private static final Pattern SEP_LINE = Pattern.compile("\"?sep=(.)\"?\n", Pattern.CASE_INSENSITIVE);
    private static final Pattern WHOLE_NUMBER = Pattern.compile("(\\d++)(?:\\.(?:0{1,2}|0{4,})|,0{1,2})");
    private static final Pattern AMBIGUOUS_NUMBER = Pattern.compile(
            "\\d{1,3}(?:[,' ]\\d{3}){1,2}(?:\\.0++)?|\\d++\\.\\d++|\\d{1,3}\\.\\d{3}\\.\\d{3}|[\\d.,]++[eE]\\+?\\d++");

    /** A row that is not blank, with the line on which it starts and where it stands in the text. */
    record Row(long number, List<String> cells, int position) {
        String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }
    }

    private final String name;
    private final TextFile.Source text;
    private final boolean lenient;

    /** The characters before the table, where a spreadsheet has named its delimiter. */
    private final int skipped;

    private char delimiter;
    private @Nullable Row header;

    /**
     * The header is the row with a cell that has one of these names; of several such rows, the widest. A lenient table
     * takes text after a closing quote.
     */
    Table(String name, TextFile.Source text, List<String> keyNames, boolean lenient) {
        this.name = name;
        this.text = text;
        this.lenient = lenient;
        var opening = CharBuffer.allocate(10);
        try (Reader in = text.open()) {
            in.read(opening);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Matcher sep = SEP_LINE.matcher(opening.flip());
        boolean declared = sep.lookingAt();
        skipped = declared ? sep.end() - 1 : 0;
        int widest = -1;
        for (char candidate : (declared ? sep.group(1) : DELIMITERS).toCharArray()) {
            List<Row> start = start(candidate);
            for (Row line : start) {
                // Without a header, a delimiter counts for more if it leaves a target on its own.
                boolean keyed = Targets.isLiteral(line.cell(0));
                boolean named = !keyed && line.cells.stream().map(Table::key).anyMatch(keyNames::contains);
                int score = line.cells.size();
                if (named) {
                    score += 2 * RANK;
                } else if (keyed) {
                    score += RANK;
                }
                if (score > widest) {
                    widest = score;
                    delimiter = candidate;
                    header = named ? line : null;
                }
                if (keyed && (line.cells.size() > 1 || header != null || start.size() == 1)) {
                    break; // the data has begun
                }
            }
        }
        if (widest % RANK <= 1) {
            delimiter = ',';
        } // one column shows no delimiter
    }

    private List<Row> start(char candidate) {
        List<Row> lines = new ArrayList<>();
        try {
            read(candidate, line -> lines.add(line) && lines.size() < MAX_PREAMBLE);
        } catch (BadInputException e) {
            // not this delimiter, or a fault that the real reading reports
        }
        return lines;
    }

    /** A column's name without case, spaces or punctuation. */
    static String key(String cell) {
        if (cell.length() > 40) {
            return "";
        }
        return cell.toLowerCase(Locale.ROOT).replaceAll("[\\s_.:-]", "");
    }

    boolean hasHeader() {
        return header != null;
    }

    /** The first few rows, with any title and the header. */
    List<Row> start() {
        return start(delimiter);
    }

    /** The line on which a list of Pi-Star's begins, below any titles; 0 if this is none. */
    long firstPiStarLine() {
        return start().stream()
                .filter(ContactRows::isPiStar)
                .mapToLong(Row::number)
                .findFirst()
                .orElse(0);
    }

    /** The first cell of a column below the header that is not empty, as far as {@link #start} reaches. */
    String firstValue(int column) {
        long headerLine = requireNonNull(header).number;
        return start().stream()
                .filter(row -> row.number > headerLine)
                .map(row -> row.cell(column))
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** Puts this file and a row's line before each warning. */
    Consumer<String> at(Row row, Consumer<String> warn) {
        return warning -> warn.accept(name + ", line " + row.number + ": " + warning);
    }

    /** The column of the targets, or -1. */
    int targetColumn() {
        Row heading = requireNonNull(header);
        List<String> keys = heading.cells.stream().map(Table::key).toList();
        try {
            String key = Columns.target(keys, name -> heading.cells.get(keys.indexOf(name)));
            return key == null ? -1 : column(List.of(key));
        } catch (BadInputException e) {
            throw fault(heading, String.valueOf(e.getMessage()));
        }
    }

    /** The column with the first of these names that there is, or -1. */
    int column(List<String> names) {
        List<String> keys = List.of();
        if (header != null) {
            keys = header.cells.stream().map(Table::key).toList();
        }
        for (String wanted : names) {
            if (keys.indexOf(wanted) != keys.lastIndexOf(wanted)) {
                throw fault(requireNonNull(header), "two columns are named " + SafeText.quote(wanted) + "; rename one");
            } else if (keys.contains(wanted)) {
                return keys.indexOf(wanted);
            }
        }
        return -1;
    }

    /** Hands over each data row. A complaint about one is given its file and line. */
    void forEach(Consumer<Row> action) {
        Row heading = header;
        read(delimiter, line -> {
            try {
                if (heading != null && line.number < heading.number && Targets.isLiteral(line.cell(0))) {
                    throw new BadInputException(SafeText.quote(line.cell(0)) + " stands above the header on line "
                            + heading.number + "; move it down, or remove it");
                } else if (heading != null
                        && line.number > heading.number
                        && line.cells.size() > heading.cells.size()) {
                    throw new BadInputException(SafeText.quote(line.cell(line.cells.size() - 1))
                            + " is in a column with no name; put quotes around a text with '" + delimiter + "' in it");
                } else if (heading == null || (line.number > heading.number && !line.cells.equals(heading.cells))) {
                    action.accept(line);
                }
                return true;
            } catch (BadInputException e) {
                throw fault(line, String.valueOf(e.getMessage()));
            }
        });
    }

    private void read(char separator, Predicate<Row> action) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(lenient)
                .get();
        long number = 1;
        try (Reader in = text.open();
                CSVParser parser = CSVParser.parse(skip(in), format)) {
            for (CSVRecord record : parser) {
                List<String> cells = new ArrayList<>(record.size());
                record.forEach(cell -> cells.add(trim(cell)));
                while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                    cells.remove(cells.size() - 1);
                }
                boolean comment = !cells.isEmpty()
                        && cells.get(0).startsWith("#")
                        && (cells.size() == 1 || cells.get(0).startsWith("# "));
                if (!cells.isEmpty()
                        && !comment
                        && !action.test(new Row(number, cells, skipped + (int) record.getCharacterPosition()))) {
                    return;
                }
                number = parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(name + ", line " + number
                    + ": a quote is not closed, or text follows it; write a quote within a text twice");
        }
    }

    private Reader skip(Reader in) throws IOException {
        for (int left = skipped; left > 0 && in.read() >= 0; ) {
            left--;
        }
        return in;
    }

    private static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isBlank(cell.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B';
    }

    /** An ID without what a spreadsheet does to numbers. Throws where that has left a doubt. */
    static String id(String cell) {
        if (Targets.isDigits(cell)) {
            return cell; // nearly every row of a long list, which so is spared the patterns
        }
        String id = cell;
        if (id.startsWith("=\"") && id.endsWith("\"") && id.length() > 3) {
            id = id.substring(2, id.length() - 1);
        }
        if (id.startsWith("'")) {
            id = id.substring(1);
        }
        Matcher whole = WHOLE_NUMBER.matcher(id);
        if (whole.matches()) {
            return whole.group(1);
        } else if (AMBIGUOUS_NUMBER
                .matcher(id.replace('\u00A0', ' ').replace('\u202F', ' '))
                .matches()) {
            throw new BadInputException(
                    SafeText.quote(cell)
                            + " may be a formatted number; write an ID in plain digits, and a list with a space after each comma");
        }
        return id;
    }

    private BadInputException fault(Row line, String cause) {
        return new BadInputException(name + ", line " + line.number + ": " + cause);
    }
}
