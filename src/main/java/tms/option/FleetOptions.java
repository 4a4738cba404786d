package tms.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import tms.message.Contacts;
import tms.message.ContactsFile;
import tms.message.LiveContacts;
import tms.protocol.Network;
import tms.strings.TextFile;

/** The options that say how targets are named and where they are. */
public final class FleetOptions {
    final Option<Integer> cai;
    private final Option<Integer> groupCai;
    private final Option<String> contacts;
    public final Option<Charset> charset;

    public FleetOptions(Options options) {
        options.section("Network");
        cai = options.value(
                "--cai",
                "N",
                Values.number(1, 127),
                Network.DEFAULT.cai(),
                "The radios' network (12); 127 is loopback.");
        groupCai = options.value(
                "--group-cai",
                "N",
                Values.number(224, 239),
                Network.DEFAULT.groupCai(),
                "The talkgroups' network (225).");
        contacts =
                options.value("--contacts", "FILE", Values.text(), "", "CSV of names and IDs; names become targets.");
        charset = charset(options);
    }

    /** The option that names the charset of tables and of standard input. */
    public static Option<Charset> charset(Options options) {
        var kind = new Values.Kind<Charset>() {
            @Override
            public Charset parse(String name) {
                return TextFile.charset(name);
            }
        };
        return options.value("--charset", "NAME", kind, UTF_8, "Of CSV files and standard input (UTF-8).");
    }

    public Network network() {
        return new Network(cai.get(), groupCai.get());
    }

    public Contacts contacts(Context context) throws IOException {
        String file = contacts.get();
        if (file.isEmpty()) {
            return Contacts.NONE;
        }
        return ContactsFile.read(Path.of(file), context::warn);
    }

    /** For an alarm, which a faulty file must not stop: the contacts that are certain, and the fault. */
    public LiveContacts liveContacts(Context context) {
        return liveContacts(context, charset.get());
    }

    /** The same for a command whose own {@code --charset} is not that of the contacts. */
    public LiveContacts liveContacts(Context context, Charset ofContacts) {
        return new LiveContacts(contacts.get().isEmpty() ? null : Path.of(contacts.get()), context::warn);
    }
}
