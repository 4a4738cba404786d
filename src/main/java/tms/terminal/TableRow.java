package tms.terminal;

import java.util.List;

/** A result whose plain form has columns, which {@link Printer#list} lines up. */
public interface TableRow extends Result {
    /** Every row of a kind has as many. Foreign text in them has been made safe. */
    List<String> cells(Palette palette);

    @Override
    default String plain(Palette palette) {
        return String.join(
                "  ", cells(palette).stream().filter(cell -> !cell.isEmpty()).toList());
    }
}
