package tms.message;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.NotTextException;
import tms.strings.SafeText;

/** A table as a spreadsheet saves it: perhaps with a title, a header, and blank rows. Lists and contacts are read by it. */
final class Table {
    /** How many rows are looked at for the header, and for what the columns hold. */
    private static final int SAMPLE = 60;

    /** The description in Pi-Star's list, such as TG91. */
    private static final String PI_STAR_DESCRIPTION = "(?:TG|PC|REF)\\d++";

    private static final List<String> PI_STAR_HEADER = List.of("Dest ID", "Option", "Name", "Description");

    /** Where the rows come from. */
    interface Rows {
        /** Null at the end. */
        @Nullable
        Row next();
    }

    private final String name;
    private final Rows rows;
    private final List<Row> start = new ArrayList<>();
    private final @Nullable Row headerRow;

    /** What kept the sample from being read to its end. It is thrown in its turn. */
    private @Nullable BadInputException pendingFault;

    Table(String name, Rows rows) {
        this.name = name;
        this.rows = rows;
        try {
            for (Row row = nextFilled(); row != null; row = start.size() < SAMPLE ? nextFilled() : null) {
                start.add(row);
            }
        } catch (BadInputException e) {
            pendingFault = e;
        }
        headerRow = findHeader();
    }

    /**
     * @param takesTextAfterQuote whether a cell such as {@code "Al" Junior} is read, as the worldwide ID lists need
     * @param faults hears of bytes that are no text
     */
    static Table open(Input input, boolean takesTextAfterQuote, Consumer<NotTextException> faults) throws IOException {
        if (input.kind() == Input.Kind.WORKBOOK) {
            return WorkbookRows.open(input);
        }
        return new Table(input.name(), CsvRows.open(input.name(), input.text(faults), takesTextAfterQuote));
    }

    private @Nullable Row nextFilled() {
        Row row = rows.next();
        while (row != null && row.width() == 0) {
            row = rows.next();
        }
        return row;
    }

    /** Of the rows before the data, the one that is most like a header. Pi-Star's list has its header in a comment. */
    private @Nullable Row findHeader() {
        Row best = null;
        int bestScore = 0;
        for (Row row : start) {
            boolean isData = Targets.isLiteral(row.cell(0));
            if (best == null && isData && isPiStar(row)) {
                return new Row(row.number() - 1, PI_STAR_HEADER, "", false);
            } else if (isData && (best != null || row.width() > 1)) {
                break;
            }
            int score = isData || row.looksLikeComment() ? 0 : Header.score(row);
            if (score > bestScore) {
                best = row;
                bestScore = score;
            }
        }
        return best;
    }

    private static boolean isPiStar(Row row) {
        return row.cell(1).matches("[012](?:\\.0+)?") && row.cell(3).matches(PI_STAR_DESCRIPTION);
    }

    /** How well the text has been cut into cells: best if that gives a header, and else by the targets that stand alone. */
    int fit() {
        if (headerRow != null) {
            return Header.score(headerRow);
        }
        int fit = 0;
        for (Row row : start) {
            if (row.cells().size() > 1 && Targets.isLiteral(row.cell(0))) {
                fit += 3;
            } else if (Targets.isLiteral(row.cell(1))) {
                fit += 2;
            } else if (row.width() > 1 && !row.looksLikeComment()) {
                fit++;
            }
        }
        return fit;
    }

    String name() {
        return name;
    }

    /** Null if it has none. */
    @Nullable
    Header header() {
        return headerRow == null ? null : new Header(headerRow.cells());
    }

    /** The first rows below the header. */
    List<Row> sample() {
        return start.stream().filter(this::isData).toList();
    }

    /** Throws if the header leaves open which column holds the IDs. */
    PartyReader parties(Header header) {
        try {
            return new PartyReader(header, sample());
        } catch (BadInputException e) {
            throw e.at(place(requireNonNull(headerRow)));
        }
    }

    /** A header may be repeated, where files were joined. */
    private boolean isData(Row row) {
        return headerRow == null
                || (row.number() > headerRow.number() && !row.cells().equals(headerRow.cells()));
    }

    /** Hands over each row of data. A complaint about one is given its place, and goes to the faults. */
    void forEach(Consumer<Row> action, Consumer<BadInputException> faults) {
        for (Row row : start) {
            handOver(row, action, faults);
        }
        if (pendingFault != null) {
            throw pendingFault;
        }
        for (Row row = nextFilled(); row != null; row = nextFilled()) {
            handOver(row, action, faults);
        }
    }

    private void handOver(Row row, Consumer<Row> action, Consumer<BadInputException> faults) {
        try {
            if (headerRow != null) {
                checkPlace(row, headerRow);
            }
            if (isData(row)) {
                action.accept(row);
            }
        } catch (BadInputException e) {
            faults.accept(e.at(place(row)));
        }
    }

    private static void checkPlace(Row row, Row header) {
        if (row.number() < header.number() && mayBeData(row, new Header(header.cells()))) {
            throw new BadInputException(SafeText.quote(row.cell(0)) + " stands above the header on line "
                    + header.number() + "; move it down, or remove it");
        }
        // A delimiter in a text moves cells to the right, but not in a workbook or below an implied header.
        boolean mayHaveShifted =
                row.number() > header.number() && !header.source().isEmpty();
        if (mayHaveShifted && row.width() > header.cells().size()) {
            throw strayCell(row.cell(row.width() - 1));
        }
    }

    /** Sorting a sheet may leave its header among the rows. A title's label ends in a colon. */
    private static boolean mayBeData(Row row, Header header) {
        boolean hasId = IntStream.range(0, header.size())
                .anyMatch(at -> header.namesParty(at) && Targets.isDigits(row.cell(at)));
        return Targets.isLiteral(row.cell(0)) || (hasId && !row.cell(0).endsWith(":") && !row.looksLikeComment());
    }

    static BadInputException strayCell(String cell) {
        return new BadInputException(SafeText.quote(cell)
                + " is in a column with no name; name it, or put quotes around a text that has the separator in it");
    }

    private String place(Row row) {
        return name + ", line " + row.number();
    }
}
