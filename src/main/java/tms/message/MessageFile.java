package tms.message;

import java.io.StringReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.Notices;
import tms.strings.SafeText;
import tms.strings.Wording;

/** Reads the messages of {@code --file}: a list of targets, CSV, TSV or JSON Lines. */
public final class MessageFile {
    /** With no header, a third column that opens with a space where the second does not is the rest of a sentence. */
    private static final Pattern SPLIT_SENTENCE = Pattern.compile("[^,;\t\"\n]*+([,;])[^ \"\n][^,;\"\n]*+\\1 ");

    private final Draft defaults;
    private final Contacts contacts;
    private final Notices notices;
    private final BiConsumer<Target, Draft> sink;
    private final Set<Target> given = new HashSet<>();

    /** For each size that rows give of their run, how many there are; and the sizes of runs with a success. */
    private final Map<Integer, Integer> runs = new HashMap<>();

    private final Set<Integer> succeeded = new HashSet<>();
    private int rows;
    private int done;
    private int repeated;
    private int columns;
    private boolean onlyTargets = true;
    private boolean commonTextUsed;

    /** The defaults fill in what a row leaves out. Their text may be empty. */
    public MessageFile(Draft defaults, Contacts contacts, Notices notices, BiConsumer<Target, Draft> sink) {
        this.defaults = defaults;
        this.contacts = contacts;
        this.notices = notices;
        this.sink = sink;
    }

    /** Returns how many messages are missing from it, if it is the output of a run that was killed. */
    public int read(String name, String text) {
        boolean named = readRows(name, text);
        if (!commonTextUsed && !defaults.text().isEmpty() && !named) {
            throw new BadInputException(
                    SafeText.quote(defaults.text()) + " would go to nobody, since the second column of " + name
                            + " is read as each row's own text.\nAdd a header that names the columns, such as 'to,name', or leave that text out.");
        } else if (!commonTextUsed && !defaults.text().isEmpty() && rows > done) {
            notices.warn(SafeText.quote(defaults.text()) + " goes to nobody, since every row of " + name
                    + " has a text of its own");
        }
        if (done > 0) {
            notices.note("Skipping " + Wording.count(done, "message") + " already delivered, sent or queued.");
        }
        if (repeated > 0) {
            notices.note("Skipping " + Wording.count(repeated, "target") + " listed before.");
        }
        // Several runs may have been appended to one file.
        return succeeded.stream()
                .mapToInt(total -> Math.floorMod(-runs.getOrDefault(total, 0), total))
                .sum();
    }

    /** Only the targets of a list, each once and in its order, for a command that sends them no text of the list's. */
    public static List<Target> targets(String name, String text, Contacts contacts, Notices notices) {
        Set<Target> targets = new LinkedHashSet<>();
        Draft anyText = Draft.of("?", "", Format.MOTOROLA);
        new MessageFile(anyText, contacts, notices, (target, draft) -> {
                    targets.add(target);
                    Targets.checkCount(targets.size());
                })
                .readRows(name, text);
        if (targets.isEmpty()) {
            throw new BadInputException(name + " shows all of its targets as done");
        }
        return List.copyOf(targets);
    }

    /** Returns whether its columns are known for sure. */
    private boolean readRows(String name, String text) {
        String start = text.substring(0, Math.min(text.length(), 4096)).stripLeading();
        boolean named = true;
        if (start.startsWith("{") || start.matches("(?s)\\[\\s*+[{\\]].*")) {
            Set<String> keys = new HashSet<>();
            JsonRow.read(name, text, row -> json(row, keys));
        } else {
            named = table(name, text);
        }
        if (rows == 0) {
            throw new BadInputException(name + " has no targets in it");
        }
        return named;
    }

    private void json(JsonRow row, Set<String> keys) {
        rows++;
        runs.merge(row.total(), 1, Integer::sum);
        if (row.isDone() && row.total() > 0) {
            succeeded.add(row.total());
        }
        if (row.isDone()) {
            done++;
        } else {
            row.checkKeys(keys, notices::warn);
            add(row.target(), row.isGroup(), row.draft(defaults));
        }
    }

    /** Returns whether its columns are known for sure. */
    private boolean table(String name, String text) {
        var table = new Table(name, () -> new StringReader(text), ContactRows.KEY_NAMES, false);
        if (table.hasHeader()) {
            readHeaded(name, table);
            return true;
        }
        if (table.firstPiStarLine() > 1) {
            readPiStar(table);
            return true;
        }
        table.forEach(row -> {
            checkUnheaded(text, row);
            rows++;
            add(Table.id(row.cell(0)), false, draft(row.cell(1), row.cell(2)));
        });
        if (columns > 1 && onlyTargets) {
            throw new BadInputException(
                    name + " has several numbers on a line, which may be targets or a target and its text."
                            + "\nPut one target on each line, or add the header 'to,text'.");
        }
        return false;
    }

    private void readHeaded(String name, Table table) {
        var contactRows = new ContactRows(table, table.targetColumn(), true);
        int body = table.column(List.of("text", "message"));
        int subject = table.column(List.of("subject"));
        if (body != table.column(List.of("message", "text"))) {
            throw new BadInputException(name + " has both a 'text' and a 'message' column; rename one");
        }
        table.forEach(row -> {
            Draft draft = draft(row.cell(body), row.cell(subject));
            if (contactRows.hasDetails()) {
                draft = withDetails(draft, contactRows.details(row, table.at(row, notices::warn)));
            }
            for (ContactRows.Named named : contactRows.named(row, rows++ == 0)) {
                add(Table.id(named.id()), Columns.isGroupCall(named.callType()), draft);
            }
        });
    }

    private void readPiStar(Table table) {
        long firstLine = table.firstPiStarLine();
        table.forEach(row -> {
            if (ContactRows.isPiStar(row)) {
                ContactRows.Named named = ContactRows.piStar(row);
                rows++;
                add(Table.id(named.id()), Columns.isGroupCall(named.callType()), draft("", ""));
            } else if (row.number() > firstLine || Targets.isLiteral(row.cell(0))) {
                throw new BadInputException("a row of Pi-Star's list is an ID, an option, a name and a description");
            }
        });
    }

    private Draft draft(String text, String subject) {
        return defaults.withText(text, subject.isEmpty() ? defaults.subject() : subject);
    }

    private static Draft withDetails(Draft draft, Contacts.Details details) {
        Draft acked = draft.withAck(draft.ack() && details.acks());
        return details.format() == null || draft.formatChosen() ? acked : acked.withChosenFormat(details.format());
    }

    private void checkUnheaded(String text, Table.Row row) {
        List<String> cells = row.cells();
        columns = Math.max(columns, cells.size());
        onlyTargets = onlyTargets && cells.stream().allMatch(Targets::isLiteral);
        boolean splitSentence = cells.size() == 3
                && SPLIT_SENTENCE
                        .matcher(text)
                        .region(row.position(), text.length())
                        .lookingAt();
        if (!onlyTargets && (cells.size() > 3 || splitSentence)) {
            throw new BadInputException(SafeText.quote(cells.get(cells.size() - 1))
                    + " may be part of the text; put quotes around the text, or add the header 'to,text,subject'");
        }
    }

    /** A target that is listed twice for the common text gets it once. */
    private void add(String targets, boolean group, Draft draft) {
        boolean common = draft.text().isEmpty();
        if (targets.isEmpty()) {
            throw new BadInputException("the row has no target");
        }
        List<Target> parsed = Targets.parse(targets, contacts);
        if (common && defaults.text().isEmpty()) {
            throw new BadInputException("there is no text for " + SafeText.quote(targets)
                    + "; give it in a 'text' column, or after the file's name");
        }
        commonTextUsed |= common;
        for (Target listed : parsed) {
            if (group
                    && listed.kind() == Target.Kind.RADIO
                    && !contacts.lookUp(targets).isEmpty()) {
                throw new BadInputException(
                        SafeText.quote(targets) + " is a radio in the contacts, and a talkgroup here; use the ID");
            }
            Target target = group && listed.kind() == Target.Kind.RADIO ? Target.group(listed.id()) : listed;
            if (common && draft.subject().equals(defaults.subject()) && !given.add(target)) {
                Targets.checkCount(++repeated);
            } else {
                sink.accept(target, common ? draft.withText(defaults.text(), draft.subject()) : draft);
            }
        }
    }
}
