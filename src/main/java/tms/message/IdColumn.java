package tms.message;

import java.util.List;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** Chooses the column that holds the IDs, and refuses where two might. */
final class IdColumn {
    private static final List<Column> SUREST_FIRST = List.of(Column.TARGET, Column.TO, Column.NAMED_ID, Column.BARE_ID);
    private static final List<String> RADIO_WORDS =
            List.of("radio", "dmr", "talkgroup", "groupid", "funk", "handset", "portable");

    private final Header header;
    private final List<Row> sample;

    private IdColumn(Header header, List<Row> sample) {
        this.header = header;
        this.sample = sample;
    }

    /** Returns -1 if there is none. */
    static int of(Header header, List<Row> sample) {
        return new IdColumn(header, sample).choose();
    }

    private int choose() {
        for (Column kind : SUREST_FIRST) {
            List<Integer> candidates = header.all(kind);
            candidates.removeIf(this::holdsModels);
            List<Integer> filled = candidates.stream().filter(this::isFilled).toList();
            if (candidates.size() > 1 && filled.size() != 1) {
                throw rivals(candidates.get(0), candidates.get(1));
            } else if (!candidates.isEmpty()) {
                return withoutRival((filled.isEmpty() ? candidates : filled).get(0));
            }
        }
        return -1;
    }

    /** In {@code Name,ID,Radio}, the radio may be a DP4800. An ID in the first column may be any record's key. */
    private boolean holdsModels(int at) {
        int id = header.find(Column.BARE_ID);
        boolean followsName = header.find(Column.NAME) >= 0 && id > header.find(Column.NAME);
        return header.key(at).equals("radio")
                && followsName
                && numbers(at).isEmpty()
                && isFilled(at)
                && !countsRows(id);
    }

    private int withoutRival(int id) {
        for (int at = 0; at < header.size(); at++) {
            if (at != id && (isRivalOfBareId(at, id) || isRivalOfTo(at, id))) {
                throw rivals(id, at);
            }
        }
        return id;
    }

    /** A column that is only called ID may count the rows, or hold talkgroups. */
    private boolean isRivalOfBareId(int at, int id) {
        if (header.column(id) != Column.BARE_ID) {
            return false;
        }
        Column kind = header.column(at);
        if (kind == Column.TALKGROUP && hasBoth(sample, id, at)) {
            return true;
        }
        boolean namesTalkgroups =
                header.find(Column.NAME) < 0 && header.key(at).matches("(talkgroup|tg)(name)?|groupname");
        boolean mayHoldIds =
                (kind == null || kind == Column.GROUP) && !numbers(at).isEmpty() && !countsRows(at);
        return namesTalkgroups || (mayHoldIds && (countsRows(id) || speaksOfRadios(header.key(at))));
    }

    /** Beside a From, the To may be an hour. */
    private boolean isRivalOfTo(int at, int id) {
        return header.key(id).equals("to") && header.find("from") >= 0 && header.namesParty(at);
    }

    static boolean hasBoth(List<Row> sample, int id, int talkgroup) {
        return sample.stream().anyMatch(row -> !row.cell(id).isEmpty() && Targets.isLiteral(row.cell(talkgroup)));
    }

    static boolean speaksOfRadios(String key) {
        return RADIO_WORDS.stream().anyMatch(key::contains);
    }

    private BadInputException rivals(int one, int other) {
        return new BadInputException("both " + SafeText.quote(header.heading(Math.min(one, other))) + " and "
                + SafeText.quote(header.heading(Math.max(one, other)))
                + " may hold the target; call the radios' column 'Target', or remove the other");
    }

    /** A table may have been sorted, so the first number need not be in the first row. */
    private boolean countsRows(int at) {
        return numbers(at).contains("0") || numbers(at).contains("1");
    }

    private boolean isFilled(int at) {
        return sample.stream().anyMatch(row -> !row.cell(at).isEmpty());
    }

    private List<String> numbers(int at) {
        return sample.stream()
                .map(row -> Party.of(row.cell(at), "").written())
                .filter(Targets::isLiteral)
                .toList();
    }
}
