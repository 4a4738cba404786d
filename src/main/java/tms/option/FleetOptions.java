package tms.option;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import tms.message.Contacts;
import tms.message.LiveContacts;
import tms.protocol.Network;
import tms.strings.TextFile;

/** The options that say how targets are named and where they are. */
public final class FleetOptions {
    final Option<Integer> cai;
    private final Option<Integer> groupCai;
    private final Option<String> contacts;
    public final Option<Charset> charset;

    /** Whether the command transmits through a control station. */
    private final BooleanSupplier usesControlStation;

    /** For a command that transmits nothing. */
    public FleetOptions(Options options) {
        this(options, () -> false);
    }

    FleetOptions(Options options, BooleanSupplier usesControlStation) {
        this.usesControlStation = usesControlStation;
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

    /** The charset that a command with these options has been given. */
    static Charset charsetOf(Options options) {
        return (Charset) requireNonNull(options.option("charset")).get();
    }

    public Network network() {
        return new Network(cai.get(), groupCai.get());
    }

    /** Throws if the file has a fault. */
    public Contacts contacts(Context context) throws IOException {
        Contacts read = contacts.get().isEmpty()
                ? Contacts.NONE
                : Contacts.read(Path.of(contacts.get()), charset.get(), context.cacheFolder());
        return usesControlStation.getAsBoolean() ? read.withoutAllCall() : read;
    }

    /** For an alarm, which a faulty file must not stop: the contacts that are certain, and the fault. */
    public LiveContacts liveContacts(Context context) {
        return liveContacts(context, charset.get());
    }

    /** The same for a command whose own {@code --charset} is not that of the contacts. */
    public LiveContacts liveContacts(Context context, Charset ofContacts) {
        Path file = contacts.get().isEmpty() ? null : Path.of(contacts.get());
        return new LiveContacts(
                file, ofContacts, context.cacheFolder(), !usesControlStation.getAsBoolean(), context::warn);
    }
}
