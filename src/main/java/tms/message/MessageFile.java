package tms.message;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.Notices;
import tms.strings.SafeText;
import tms.strings.Template;
import tms.strings.Wording;

/** Makes the messages of {@code --file}. The typed text serves the rows that have none, with its fields filled from the row. */
public final class MessageFile {
    private record Given(Target target, String subject, String text) {}

    private final Draft typed;

    private final List<String> fields;
    private final Contacts contacts;
    private final BiConsumer<Target, Draft> sink;
    private final Set<Given> given = new HashSet<>();
    private int repeated;
    private boolean isTypedTextUsed;
    private boolean hasOwnTexts;
    private boolean hasHeader;

    /** The typed draft fills in what a row leaves out. Its text may be empty. */
    public MessageFile(Draft typed, Contacts contacts, BiConsumer<Target, Draft> sink) {
        this.typed = typed;
        this.contacts = contacts;
        this.sink = sink;
        fields = new Template(typed.subject() + "\n" + typed.text()).fields();
    }

    /** Returns what the file lacks if it is the output of a run that was cut short, such as "2 messages"; otherwise null. */
    public @Nullable String read(Input input, Notices notices) throws IOException {
        var list = new ListFile(typed, fields, contacts, this::add);
        list.read(input);
        if (hasOwnTexts && !isTypedTextUsed && !typed.text().isEmpty()) {
            String cause = hasHeader
                    ? "every row of " + input.name()
                            + " has a text of its own.\nLeave that text out, or rename the column of texts."
                    : "the second column of " + input.name()
                            + " is read as each row's own text.\nAdd a header that names the columns, such as 'to,name', or leave that text out.";
            throw new BadInputException(SafeText.quote(typed.text()) + " would go to nobody, since " + cause);
        }
        if (list.done() > 0) {
            notices.note("Skipping " + Wording.count(list.done(), "message") + " already delivered, sent or queued.");
        }
        if (repeated > 0) {
            notices.note("Skipping " + Wording.count(repeated, "target") + " listed before.");
        }
        return list.missing();
    }

    /** Only the targets of a list, each once and in its order, for a command that sends them no text of the list's. */
    public static List<Target> targets(Input input, Contacts contacts) throws IOException {
        Set<Target> targets = new LinkedHashSet<>();
        var list = new ListFile(Draft.of("", "", Format.MOTOROLA), List.of(), contacts, listed -> {
            targets.addAll(listed.targets());
            Targets.checkCount(targets.size());
        });
        list.read(input);
        if (list.missing() != null) {
            throw new BadInputException(input.name() + " lacks " + list.missing()
                    + " of its run, which was cut short; give the first list");
        } else if (targets.isEmpty()) {
            throw new BadInputException(input.name() + " shows all of its targets as done");
        }
        return List.copyOf(targets);
    }

    private void add(ListFile.Listed listed) {
        Draft own = listed.draft();
        if (!own.subject().isEmpty() && own.subject().equals(typed.subject())) {
            own = own.withText(own.text(), filled(own.subject(), listed));
        }
        hasHeader |= listed.header().size() > 0;
        if (own.text().isEmpty() || quotesOwnText(listed.header())) {
            addTyped(listed, own);
            return;
        }
        hasOwnTexts = true;
        // A script may give the text again with the output of its first run.
        isTypedTextUsed |= own.text().equals(typed.text());
        for (Target target : listed.targets()) {
            sink.accept(target, own);
        }
    }

    /** As 'Urgent: {text}' does. */
    private boolean quotesOwnText(Header header) {
        return fields.stream().anyMatch(field -> header.column(header.find(field)) == Column.TEXT);
    }

    /** A target that is listed twice for the same words gets them once. */
    private void addTyped(ListFile.Listed listed, Draft own) {
        if (typed.text().isEmpty()) {
            throw new BadInputException("there is no text for "
                    + SafeText.quote(listed.targets().get(0).toString())
                    + "; give it in a 'text' column, or after the file's name");
        }
        isTypedTextUsed = true;
        Draft draft = own.withText(filled(typed.text(), listed), own.subject());
        for (Target target : listed.targets()) {
            if (given.add(new Given(target, draft.subject(), draft.text()))) {
                sink.accept(target, draft);
            } else {
                Targets.checkCount(++repeated);
            }
        }
    }

    private static String filled(String text, ListFile.Listed listed) {
        if (!text.contains("{") && !text.contains("}")) {
            return text;
        }
        var template = new Template(text);
        List<String> unknown = template.unknownFields(listed::field);
        if (unknown.isEmpty()) {
            return template.fill(listed::field);
        }
        List<String> columns = listed.header().headings().stream()
                .filter(heading -> !heading.isEmpty())
                .map(SafeText::quote)
                .toList();
        throw new BadInputException("there is no column " + SafeText.quote(unknown.get(0)) + " to fill in; "
                + (columns.isEmpty() ? "the list has no header" : "there are " + String.join(", ", columns))
                + ". For a brace, write {{ or }}");
    }
}
