package tms.option;

import java.io.IOException;
import java.nio.file.Path;
import tms.message.Contacts;
import tms.message.ContactsFile;
import tms.message.LiveContacts;
import tms.protocol.Network;

/** The options that say how targets are named and where they are. */
public final class FleetOptions {
    final Option<Integer> cai;
    private final Option<Integer> groupCai;
    private final Option<String> contacts;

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

    public LiveContacts liveContacts(Context context) throws IOException {
        return new LiveContacts(contacts.get().isEmpty() ? null : Path.of(contacts.get()), context::warn);
    }
}
