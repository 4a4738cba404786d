package tms.message;

import java.util.List;

/**
 * A row of a table.
 *
 * @param number the line on which it starts
 * @param cells without the spaces around them
 * @param source its text in a CSV file, or empty
 * @param isHidden whether a workbook does not show it
 */
record Row(long number, List<String> cells, String source, boolean isHidden) {
    /** Empty if there is no such column. */
    String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** The number of cells up to the last that is not empty. */
    int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    /** Whether it would be a comment where no header is above it. A header's first column may be called #. */
    boolean looksLikeComment() {
        return cell(0).startsWith("# ") || (cell(0).startsWith("#") && width() == 1);
    }
}
