package tms.option;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import tms.message.Contacts;
import tms.message.Input;
import tms.message.MessageFile;
import tms.message.Targets;
import tms.protocol.Target;

/** {@code --file}, for the commands that take only the targets from a list. */
public final class TargetFileOption {
    private final Options options;
    private final Option<String> file;

    public TargetFileOption(Options options) {
        this.options = options;
        file = options.section("Input")
                .value("--file", "FILE", Values.text(), null, "Take the targets from this list, as send does.");
    }

    public boolean isGiven() {
        return file.given() != null;
    }

    /** The targets that were typed, and then those of the list. */
    public List<Target> read(List<String> typed, Contacts contacts, Context context) throws IOException {
        List<Target> targets = new ArrayList<>(Targets.parse(typed, contacts));
        if (isGiven()) {
            try (Input list = context.input(file.get(), FleetOptions.charsetOf(options))) {
                targets.addAll(MessageFile.targets(list, contacts));
            }
        }
        return targets;
    }
}
