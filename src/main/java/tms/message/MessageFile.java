package tms.message;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import tms.protocol.Target;
import tms.text.BadInputException;
import tms.text.Safe;

/** Reads the messages of {@code --file}: a list of targets, CSV, TSV or JSON Lines. */
public final class MessageFile {
    private static final List<String> TARGETS = List.of("target", "to", "radioid", "id");
    /** With no header, a third column that opens with a space where the second does not is the rest of a sentence. */
    private static final Pattern SPLIT_SENTENCE = Pattern.compile("[^,;\t\"]*+([,;])[^ \"][^,;\"]*+\\1 ");

    private final Draft defaults;
    private final Contacts contacts;
    private final BiConsumer<Target, Draft> sink;
    private final Set<Target> given = new HashSet<>();
    private int repeated;
    private int columns;
    private boolean onlyTargets = true;

    /** What a file came to: how many rows it has, and how many of them need no message. */
    public record Count(int rows, int done, int repeated) {}

    /** The defaults fill in what a row leaves out. Their text may be empty. */
    public MessageFile(Draft defaults, Contacts contacts, BiConsumer<Target, Draft> sink) {
        this.defaults = defaults;
        this.contacts = contacts;
        this.sink = sink;
    }

    public Count read(String name, String text) {
        String start = text.substring(0, Math.min(text.length(), 4096)).stripLeading();
        Count count = start.startsWith("{") || start.matches("(?s)\\[\\s*+[{\\]].*")
                ? JsonRows.read(name, text, defaults, this::add)
                : table(name, text);
        if (count.rows == 0) {
            throw new BadInputException(name + " has no targets in it");
        }
        return new Count(count.rows, count.done, repeated);
    }

    private Count table(String name, String text) {
        var table = new Table(name, text, TARGETS);
        boolean headed = table.hasHeader();
        int target = headed ? table.column(TARGETS) : 0;
        int body = headed ? table.column(List.of("text", "message")) : 1;
        int subject = headed ? table.column(List.of("subject")) : 2;
        if (headed && body != table.column(List.of("message", "text"))) {
            throw new BadInputException(name + " has both a 'text' and a 'message' column; rename one");
        }
        int[] rows = {0};
        table.forEach(line -> {
            if (!headed) {
                checkUnheaded(table, line);
            }
            rows[0]++;
            String title = line.cell(subject).isEmpty() ? defaults.subject() : line.cell(subject);
            add(Table.id(line.cell(target)), defaults.withText(line.cell(body), title));
        });
        if (columns > 1 && onlyTargets) {
            throw new BadInputException(
                    name + " has several numbers on a line, which may be targets or a target and its text."
                            + "\nPut one target on each line, or add the header 'to,text'.");
        }
        return new Count(rows[0], 0, 0);
    }

    private void checkUnheaded(Table table, Table.Row line) {
        List<String> cells = line.cells();
        columns = Math.max(columns, cells.size());
        onlyTargets &= cells.stream().allMatch(Targets::isLiteral);
        if (!onlyTargets
                && (cells.size() > 3
                        || (cells.size() == 3
                                && SPLIT_SENTENCE.matcher(table.raw(line)).lookingAt()))) {
            throw new BadInputException(Safe.quote(cells.get(cells.size() - 1))
                    + " may be part of the text; put quotes around the text, or add the header 'to,text,subject'");
        }
    }

    /** A target that is listed twice for the common text gets it once. */
    private void add(String targets, Draft draft) {
        boolean common = draft.text().isEmpty();
        if (targets.isEmpty()) {
            throw new BadInputException("the row has no target");
        }
        List<Target> parsed = Targets.parse(targets, contacts);
        if (common && defaults.text().isEmpty()) {
            throw new BadInputException("there is no text for " + Safe.quote(targets)
                    + "; give it in a 'text' column, or after the file's name");
        }
        for (Target target : parsed) {
            if (common && draft.subject().equals(defaults.subject()) && !given.add(target)) {
                Targets.checkCount(++repeated);
            } else {
                sink.accept(target, common ? draft.withText(defaults.text(), draft.subject()) : draft);
            }
        }
    }
}
