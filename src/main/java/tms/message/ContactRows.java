package tms.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/**
 * Reads whom each row of a table names. Lists and contacts both use it, so a file with a header means the same targets
 * as either.
 */
final class ContactRows {
    /** Motorola's CPS 2 has a pair of columns for each kind of system: the ID, and then the call type. */
    private static final List<String> CPS_IDS =
            List.of("digitalcallsducalllstid", "capacitypluscallscapplusuclcalllstid");

    private static final List<String> TALKGROUPS = List.of("talkgroup", "talkgroupid", "tg", "tgid");
    private static final List<String> TYPES = List.of("calltype", "idtype", "contacttype", "type");

    /** A row with a cell of one of these names is the header. */
    static final List<String> KEY_NAMES = Stream.of(Columns.TARGETS, TALKGROUPS, CPS_IDS)
            .flatMap(List::stream)
            .toList();

    /** The description in Pi-Star's list, such as TG91. */
    private static final Pattern PI_STAR = Pattern.compile("(?:TG|PC|REF)\\d++");

    private static final Pattern PI_STAR_OPTION = Pattern.compile("\\d(?:\\.0+)?");

    /** An ID or a name, and its call type as the file words it. */
    record Named(String id, String callType) {}

    private final int id;
    private final int talkgroup;
    private final int type;
    private final int groupFlag;
    private final int format;
    private final int acks;
    private final int teams;
    private final boolean ignoresNumberedType;
    private final List<int[]> cpsPairs = new ArrayList<>();

    /** The ID's column is -1 if there is none. In a list, a bare Type column that holds numbers is no call type. */
    ContactRows(Table table, int idColumn, boolean isList) {
        id = idColumn;
        talkgroup = table.column(TALKGROUPS);
        type = table.column(TYPES);
        groupFlag = table.column(List.of("group"));
        format = table.column(List.of("format"));
        acks = table.column(List.of("acks"));
        teams = table.column(List.of("teams", "team"));
        ignoresNumberedType = isList && type == table.column(List.of("type"));
        for (String key : CPS_IDS) {
            if (table.column(List.of(key)) >= 0) {
                cpsPairs.add(
                        new int[] {table.column(List.of(key)), table.column(List.of(key.replace("lstid", "type")))});
            }
        }
    }

    /** An ID, an option, a name and a description. A spreadsheet may have added columns, or decimals. */
    static boolean isPiStar(Table.Row row) {
        if (row.cells().size() < 4 || !PI_STAR_OPTION.matcher(row.cell(1)).matches()) {
            return false;
        }
        return row.cells().stream().skip(3).anyMatch(PI_STAR.asMatchPredicate());
    }

    /** Pi-Star's option is 0 for a talkgroup. A reflector is called privately. */
    static Named piStar(Table.Row row) {
        return new Named(row.cell(0), Table.id(row.cell(1)).equals("0") ? "group" : "private");
    }

    /** The first row of a CPS export has labels in the user's language, and an analogue contact has no ID: both name nobody. */
    List<Named> named(Table.Row row, boolean isFirst) {
        if (!cpsPairs.isEmpty()) {
            return cpsPairs.stream()
                    .map(pair -> new Named(row.cell(pair[0]), row.cell(pair[1])))
                    .filter(named -> !named.id.isEmpty() && (!isFirst || Targets.isLiteral(named.id)))
                    .toList();
        }
        if (id == 0 && type < 0 && isPiStar(row)) {
            return List.of(piStar(row));
        }
        if (row.cell(id).isEmpty() && !row.cell(talkgroup).isEmpty()) {
            return List.of(new Named(row.cell(talkgroup), "group"));
        }
        return List.of(new Named(row.cell(id), callType(row)));
    }

    private String callType(Table.Row row) {
        if (Columns.isTrue(row.cell(groupFlag))) {
            return "group";
        }
        String cell = row.cell(type);
        return ignoresNumberedType && cell.matches("\\d++(?:[.,]\\d++)?") ? "" : cell;
    }

    boolean hasDetails() {
        return format >= 0 || acks >= 0 || teams >= 0;
    }

    /** A value that is not understood is warned of, and counts as not given. */
    Contacts.Details details(Table.Row row, Consumer<String> warn) {
        List<String> teamNames = Stream.of(row.cell(teams).split(",", -1))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
        return new Contacts.Details(format(row.cell(format), warn), acks(row.cell(acks), warn), teamNames);
    }

    private static @Nullable Format format(String cell, Consumer<String> warn) {
        try {
            return cell.isEmpty() ? null : Format.parse(cell);
        } catch (BadInputException e) {
            warn.accept("the Format " + e.getMessage() + "; it is ignored");
            return null;
        }
    }

    private static boolean acks(String cell, Consumer<String> warn) {
        String value = cell.toLowerCase(Locale.ROOT);
        if (Set.of("no", "n", "false", "0", "off").contains(value)) {
            return false;
        }
        if (!Set.of("", "yes", "y", "1", "on").contains(value) && !Columns.isTrue(value)) {
            warn.accept("Acks is " + SafeText.quote(cell) + ", and should be yes or no; it is ignored");
        }
        return true;
    }
}
