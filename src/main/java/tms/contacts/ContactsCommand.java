package tms.contacts;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.FleetOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.protocol.Target;
import tms.strings.SafeText;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms contacts}. */
public final class ContactsCommand implements Command {

    private final List<String> words;
    private final Option<Boolean> names;
    private final FleetOptions fleet;
    private final OutputOptions output;

    public ContactsCommand(Options options) {
        options.synopsis("[OPTIONS] [NAME|TEAM...]")
                .describe("It prints each contact's name, target, format and teams, as tms has read them.")
                .usual("--contacts", "--names", "--json")
                .examples("tms contacts --contacts fleet.csv", "tms contacts --json oncall");
        words = options.words("TARGETS", List.of());
        fleet = new FleetOptions(options);
        names = options.section("Output").flag("--names", "Print only the names of contacts and teams.");
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        Contacts contacts = fleet.contacts(context);
        Set<Target> wanted = new HashSet<>(Targets.parse(words, contacts));
        List<Contacts.Contact> found = new ArrayList<>();
        contacts.forEach(contact -> {
            if (words.isEmpty() || wanted.contains(contact.target())) {
                found.add(contact);
            }
        });
        if (names.get()) {
            Stream.concat(found.stream().map(Contacts.Contact::name), contacts.teamNames().stream())
                    .forEach(name -> context.terminal().write(SafeText.line(name) + "\n"));
            return Exit.OK;
        }
        Printer printer = output.printer(context);
        found.forEach(contact -> printer.list(new ContactResult(contact)));
        printer.endList("There is no such contact.");
        if (contacts.isEmpty()) {
            context.note("Name a file with --contacts, or put contacts=FILE in "
                    + context.configFiles().get(0));
        }
        return Exit.of(words.isEmpty() || !found.isEmpty());
    }
}
