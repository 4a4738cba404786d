package tms.chat;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Target;
import tms.request.OutgoingMessage;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** Does what each typed line says. Only a typed line changes who gets the next. */
final class Conversation {
    private static final int MOST_COMPLETIONS = 200;

    /** Makes the messages of a text, or throws with the cause. */
    interface Writer {
        List<OutgoingMessage> write(List<Target> targets, String text) throws IOException;
    }

    private final Screen screen;
    private final Supplier<Contacts> contacts;
    private final SlashCommands commands;
    private final Writer writer;
    private final Consumer<List<OutgoingMessage>> sender;
    private @Nullable Addressee present;

    Conversation(
            Screen screen,
            Supplier<Contacts> contacts,
            SlashCommands commands,
            Writer writer,
            Consumer<List<OutgoingMessage>> sender) {
        this.screen = screen;
        this.contacts = contacts;
        this.commands = commands;
        this.writer = writer;
        this.sender = sender;
        screen.completeWith(this::completions);
    }

    /** Returns when the user leaves. */
    void hold(@Nullable Addressee first) {
        present = first;
        for (String line = screen.read(prompt()); line != null; line = screen.read(prompt())) {
            try {
                take(line.strip());
            } catch (BadInputException | IOException e) {
                screen.print((line.startsWith("/") ? "" : "Not sent: ")
                        + SafeText.line(String.valueOf(e.getMessage()).replace('\n', ' ')));
            }
        }
    }

    private String prompt() {
        return (present == null ? "nobody" : present.label()) + "> ";
    }

    private void take(String line) throws IOException {
        if (line.startsWith("/")) {
            commands.run(line);
            return;
        }
        String text = line;
        if (line.startsWith("@")) {
            // If the turn fails, the lines that were typed ahead must not go to the party from before.
            present = null;
            Addressee.Turn turn = Addressee.parse(line.substring(1).strip(), contacts.get());
            present = turn.to();
            text = turn.text();
        }
        if (text.isEmpty()) {
            return;
        } else if (present == null) {
            throw new BadInputException("start the line with @ and a radio's ID or name");
        }
        sender.accept(writer.write(present.targets(), text));
    }

    /** The ways in which a line may go on. */
    private Collection<String> completions(String typed) {
        if (typed.startsWith("/")) {
            return SlashCommands.NAMES;
        }
        Set<String> lines = new TreeSet<>();
        Consumer<String> offer = name -> {
            String line = "@" + SafeText.line(name) + ":";
            if (lines.size() < MOST_COMPLETIONS && line.regionMatches(true, 0, typed, 0, typed.length())) {
                lines.add(line);
            }
        };
        contacts.get().teamNames().forEach(offer);
        contacts.get().forEach(contact -> offer.accept(contact.name()));
        return lines;
    }
}
