package tms.message;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.TextFile;
import tms.strings.Unicode;
import tms.strings.Wording;

/** Reads the rows of {@code --file}: a plain list of targets, a table, or JSON Lines. A bad row stops it. */
final class ListFile {
    /** With no header, a third cell that opens with a space where the second does not is the rest of a sentence. */
    private static final Pattern SPLIT_SENTENCE = Pattern.compile("[^,;\t\"]*+([,;])[^ \"][^,;\"]*+\\1 ");

    /** A line of a plain list with a comment after its target. */
    private static final Pattern COMMENTED = Pattern.compile("([^,;|\t\"#]*+)(?:(?<= )|\t\\h*+)#(.?).*+");

    private static final Pattern CELL_ERROR =
            Pattern.compile("#(?:N/A|NV|NAME\\?|(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|WERT|BEZUG)!)");
    private static final Header NO_HEADER = new Header(List.of());

    /**
     * One row.
     *
     * @param draft with an empty text if the row has none
     * @param header names the row's cells
     */
    record Listed(List<Target> targets, Draft draft, Header header, Row row) {
        /** The cell under a heading; null if there is no such column. */
        @Nullable
        String field(String name) {
            int at = header.find(name);
            return at < 0 ? null : value(row, at);
        }
    }

    private final Draft defaults;
    private final List<String> fields;
    private final Contacts contacts;
    private final Consumer<Listed> sink;

    /** For each size that rows give of their run, how many there are; and the sizes of runs with a success. */
    private final Map<Integer, Integer> runs = new HashMap<>();

    private final Set<Integer> succeeded = new HashSet<>();
    private int rows;
    private int done;
    private boolean isCutOff;

    /** Whether a table without a header has several targets on a line, and has anything but targets. */
    private boolean hasSeveralNumbers;

    private boolean hasWords;

    /**
     * @param defaults fill in what a row leaves out, but for the text
     * @param fields the columns that the sink will ask for
     */
    ListFile(Draft defaults, List<String> fields, Contacts contacts, Consumer<Listed> sink) {
        this.defaults = defaults;
        this.fields = fields;
        this.contacts = contacts;
        this.sink = sink;
    }

    void read(Input input) throws IOException {
        try {
            if (input.kind() == Input.Kind.JSON) {
                isCutOff = JsonRows.read(input, false, this::json);
            } else {
                table(Table.open(input, false, TextFile.STRICT));
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (OutOfMemoryError e) {
            throw Input.tooLargeForMemory(input.name()); // the strings of a workbook are held until its end
        }
        if (rows == 0) {
            throw new BadInputException(input.name() + " has no targets in it");
        }
    }

    /** The rows that an earlier run has seen to. They are not handed over. */
    int done() {
        return done;
    }

    /** What the file lacks if it is the output of a run that was cut short, such as "2 messages"; otherwise null. */
    @Nullable
    String missing() {
        // Several runs may have been appended to one file.
        int missing = succeeded.stream()
                .mapToInt(total -> Math.floorMod(-runs.getOrDefault(total, 0), total))
                .sum();
        if (missing > 0) {
            return Wording.count(missing, "message");
        }
        return isCutOff ? "the last messages" : null;
    }

    private void json(JsonRow row) {
        int total = row.total();
        runs.merge(total, 1, Integer::sum);
        if (row.isDone()) {
            rows++;
            done++;
            if (total > 0) {
                succeeded.add(total);
            }
        } else if (row.isEarlier()) {
            add(row.header(), row.parties(), row.row(), row.draft(defaults), Contacts.NONE);
        } else {
            row.checkKeys(fields);
            add(row.header(), row.parties(), row.row(), row.draft(defaults), contacts);
        }
    }

    private void table(Table table) {
        Header header = table.header();
        if (header == null) {
            forEach(table, this::unheaded);
            if (hasSeveralNumbers && !hasWords) {
                throw new BadInputException(
                        table.name() + " has several numbers on a line, which may be targets or a target and its text."
                                + "\nPut one target on each line, or add the header 'to,text'.");
            }
            return;
        }
        if (header.all(Column.TEXT).size() > 1) {
            throw new BadInputException(table.name() + " has both a 'text' and a 'message' column; rename one");
        }
        PartyReader parties = table.parties(header);
        var details = new DetailsReader(header);
        int text = header.find(Column.TEXT);
        int subject = header.find(Column.SUBJECT);
        forEach(table, row -> {
            if (text >= 0
                    && header.key(text + 1).isEmpty()
                    && !row.source().isEmpty()
                    && !row.cell(text + 1).isEmpty()) {
                throw Table.strayCell(row.cell(text + 1));
            }
            Draft draft = draft(value(row, text), value(row, subject));
            add(header, parties, row, withDetails(draft, details.format(row), details.acks(row)), contacts);
        });
    }

    private static void forEach(Table table, Consumer<Row> action) {
        table.forEach(
                row -> {
                    if (row.isHidden()) {
                        throw new BadInputException(
                                "the row is hidden or filtered out, so it may not be meant; show it, or delete it");
                    }
                    action.accept(row);
                },
                fault -> {
                    throw fault;
                });
    }

    /** A cell that is to go on the air. */
    private static String value(Row row, int at) {
        String cell = row.cell(at);
        if (cell.startsWith("#") && CELL_ERROR.matcher(cell).matches()) {
            throw new BadInputException("a formula there has no value, but " + SafeText.quote(cell)
                    + "; mend it, and save the sheet again");
        }
        return cell;
    }

    private Draft draft(String text, String subject) {
        return defaults.withText(text, subject.isEmpty() ? defaults.subject() : subject);
    }

    private static Draft withDetails(Draft draft, @Nullable Format format, boolean acks) {
        Draft acked = acks ? draft : draft.withAck(false);
        return format == null || draft.formatChosen() ? acked : acked.withChosenFormat(format);
    }

    private void add(Header header, PartyReader parties, Row row, Draft draft, Contacts names) {
        if (!header.hasIds()) {
            hand(new Listed(named(row.cell(header.find(Column.NAME))), draft, header, row));
            return;
        }
        for (Party party : parties.read(row)) {
            // A number in a column of IDs, or with a call type, is no name.
            boolean isId = Targets.isBare(party.written()) && (party.type() != null || !parties.holdsAnyTarget());
            hand(new Listed(targets(party, isId ? Contacts.NONE : names, names), draft, header, row));
        }
    }

    private void hand(Listed listed) {
        rows++;
        sink.accept(listed);
    }

    private List<Target> named(String name) {
        if (name.isEmpty()) {
            throw new BadInputException("the row has no target");
        } else if (!contacts.has(name)) {
            throw new BadInputException(
                    contacts.isEmpty()
                            ? "there is no ID for " + SafeText.quote(name)
                                    + "; call the column of IDs 'Radio ID', or name the contacts with --contacts"
                            : SafeText.quote(name) + " is no name in the contacts" + contacts.hint(name));
        }
        return contacts.lookUp(name).all();
    }

    private static List<Target> targets(Party party, Contacts names, Contacts ofLink) {
        String fault = party.doubt() == null && party.isAllCall() ? ofLink.allCallFault() : party.doubt();
        if (party.written().isEmpty()) {
            throw new BadInputException("the row has no target");
        } else if (fault != null) {
            throw new BadInputException(fault);
        }
        List<Target> targets = new ArrayList<>();
        for (Target listed : Targets.parse(party.written(), names)) {
            targets.add(party.called(listed));
        }
        return targets;
    }

    /** A target, and perhaps its text and a subject. */
    private void unheaded(Row whole) {
        if (whole.looksLikeComment() && !contacts.has(whole.cell(0))) {
            return;
        }
        Row row = withoutComment(whole);
        hasSeveralNumbers |= row.width() > 1;
        hasWords = hasWords || !row.cells().subList(0, row.width()).stream().allMatch(Targets::isLiteral);
        boolean isSplitSentence =
                row.width() == 3 && SPLIT_SENTENCE.matcher(row.source()).lookingAt();
        if (hasWords && (row.width() > 3 || isSplitSentence)) {
            throw new BadInputException(
                    SafeText.quote(row.cell(row.width() - 1))
                            + " may be part of the text; put quotes around the text, or add a header such as 'to,text,subject'");
        }
        List<Target> targets = targets(Party.of(row.cell(0), ""), contacts, contacts);
        hand(new Listed(targets, draft(value(row, 1), value(row, 2)), NO_HEADER, row));
    }

    /** After a name, a comment has a space after its sign, since "Crane #2" is not "Crane". */
    private Row withoutComment(Row row) {
        if (!row.source().contains("#") || (row.cell(0).contains("#") && contacts.has(row.cell(0)))) {
            return row;
        }
        Matcher commented = COMMENTED.matcher(row.source());
        if (!commented.matches()) {
            return row;
        }
        String target = Unicode.strip(commented.group(1));
        boolean isComment = commented.group(2).isBlank()
                || (Targets.isLiteral(target) && row.cell(0).contains("#"));
        return isComment ? new Row(row.number(), List.of(target), target, false) : row;
    }
}
