package tms.terminal;

import java.util.ArrayList;
import java.util.List;

/** Lines up the columns of a listing. It holds back only so many rows, so a column may widen further down. */
final class TableLayout {
    private static final int ROWS_AHEAD = 1000;

    /** One long cell must not push every other row off the screen. */
    private static final int WIDEST = 44;

    private final Terminal terminal;
    private final List<TableRow> rows = new ArrayList<>();
    private final List<Integer> widths = new ArrayList<>();

    TableLayout(Terminal terminal) {
        this.terminal = terminal;
    }

    void add(TableRow row) {
        List<String> cells = row.cells(Palette.NONE);
        for (int column = 0; column < cells.size(); column++) {
            if (column == widths.size()) {
                widths.add(0);
            }
            widths.set(
                    column,
                    Math.max(
                            widths.get(column),
                            Math.min(WIDEST, cells.get(column).length())));
        }
        rows.add(row);
        if (rows.size() == ROWS_AHEAD) {
            flush();
        }
    }

    void flush() {
        for (TableRow row : rows) {
            List<String> bare = row.cells(Palette.NONE);
            List<String> coloured = row.cells(terminal.palette());
            var line = new StringBuilder();
            for (int column = 0; column < bare.size(); column++) {
                if (widths.get(column) > 0) {
                    int padding =
                            Math.max(0, widths.get(column) - bare.get(column).length());
                    line.append(coloured.get(column)).append(" ".repeat(padding + 2));
                }
            }
            terminal.write(line.toString().stripTrailing() + "\n");
        }
        rows.clear();
    }
}
