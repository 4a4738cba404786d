package tms.message;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.Unicode;

/** The rows of a CSV or TSV file, one at a time. */
final class CsvRows implements Table.Rows {
    private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');

    /** The characters by which the delimiter is chosen. */
    private static final int HEAD = 16 << 10;

    private static final int LONGEST_ROW = 1 << 20;

    /** With this line, Excel names the delimiter. */
    private static final Pattern SEP_LINE = Pattern.compile("\"?sep=(.)\"?(?=\n)", Pattern.CASE_INSENSITIVE);

    private final String name;
    private final Recording text;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;

    /** The line on which the next record starts. */
    private long line = 1;

    private CsvRows(String name, Reader in, char delimiter, boolean takesTextAfterQuote) throws IOException {
        this.name = name;
        text = new Recording(in);
        parser = CSVParser.parse(
                text,
                CSVFormat.RFC4180
                        .builder()
                        .setDelimiter(delimiter)
                        .setIgnoreSurroundingSpaces(true)
                        .setTrailingData(takesTextAfterQuote)
                        .get());
        records = parser.iterator();
    }

    static CsvRows open(String name, Reader source, boolean takesTextAfterQuote) throws IOException {
        var in = new BufferedReader(source);
        char[] chars = new char[HEAD];
        in.mark(HEAD + 1);
        String head = new String(chars, 0, IOUtils.read(in, chars));
        in.reset();

        Matcher declared = SEP_LINE.matcher(head);
        if (declared.lookingAt()) {
            IOUtils.skipFully(in, declared.end());
            return new CsvRows(name, in, declared.group(1).charAt(0), takesTextAfterQuote);
        }
        return new CsvRows(name, in, delimiterOf(head), takesTextAfterQuote);
    }

    private static char delimiterOf(String head) throws IOException {
        char best = ',';
        int bestFit = 0;
        for (char delimiter : DELIMITERS) {
            if (head.indexOf(delimiter) >= 0) {
                int fit = new Table("", new CsvRows("", new StringReader(head), delimiter, true)).fit();
                if (fit > bestFit) {
                    best = delimiter;
                    bestFit = fit;
                }
            }
        }
        return best;
    }

    @Override
    public @Nullable Row next() {
        CSVRecord record;
        try {
            if (!records.hasNext()) {
                return null;
            }
            record = records.next();
        } catch (UncheckedIOException e) {
            throw e.getCause() instanceof CSVException ? brokenQuote() : e;
        }
        List<String> cells = new ArrayList<>(record.size());
        for (String cell : record.values()) {
            cells.add(Unicode.strip(cell));
        }
        var row = new Row(line, cells, text.lineAt(record.getCharacterPosition()), false);
        line = parser.getCurrentLineNumber() + 1;
        return row;
    }

    private BadInputException brokenQuote() {
        return new BadInputException(name + ", line " + line
                + ": a quote is not closed, or text follows it; write a quote within a text twice");
    }

    /** Keeps what the parser has read since the last record began. That shows a row as typed, and bounds its size. */
    private final class Recording extends FilterReader {
        private final StringBuilder kept = new StringBuilder();

        /** The places in the file of the first character that is kept, and of the last record. */
        private long start;

        private long record;
        private int sinceRecord;

        Recording(Reader in) {
            super(in);
        }

        @Override
        public int read(char[] chars, int at, int size) throws IOException {
            kept.delete(0, (int) (record - start));
            start = record;
            if (sinceRecord > LONGEST_ROW) {
                throw new BadInputException(name + ", line " + line
                        + ": the row is larger than the limit of 1 MiB; is a quote not closed?");
            }
            int count = super.read(chars, at, size);
            kept.append(chars, at, Math.max(0, count));
            sinceRecord += count;
            return count;
        }

        String lineAt(long position) {
            record = position;
            sinceRecord = 0;
            int from = (int) (position - start);
            int end = kept.indexOf("\n", from);
            return kept.substring(from, end < 0 ? kept.length() : end);
        }
    }
}
