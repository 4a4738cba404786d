package tms.message;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Unicode;

/** Reads the optional columns that say how a radio takes its texts, and which teams it is in. */
final class DetailsReader {
    private final int format;
    private final int acks;
    private final int teams;

    DetailsReader(Header header) {
        format = header.find(Column.FORMAT);
        acks = header.find(Column.ACKS);
        teams = header.find(Column.TEAMS);
    }

    /** Null if the row does not say. */
    @Nullable
    Format format(Row row) {
        try {
            return row.cell(format).isEmpty() ? null : Format.parse(row.cell(format));
        } catch (BadInputException e) {
            throw new BadInputException("the Format " + e.getMessage());
        }
    }

    boolean acks(Row row) {
        Boolean wanted = row.cell(acks).isEmpty() ? Boolean.TRUE : Words.yesOrNo(row.cell(acks));
        if (wanted == null) {
            throw new BadInputException("Acks is " + SafeText.quote(row.cell(acks)) + ", and should be yes or no");
        }
        return wanted;
    }

    List<String> teams(Row row) {
        List<String> names = new ArrayList<>();
        for (String name : row.cell(teams).replace(';', ',').replace('\n', ',').split(",", -1)) {
            String stripped = Unicode.strip(name);
            if (!stripped.isEmpty()) {
                names.add(stripped);
            }
        }
        return names;
    }
}
