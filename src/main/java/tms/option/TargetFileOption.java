package tms.option;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import tms.message.Contacts;
import tms.message.ListText;
import tms.message.MessageFile;
import tms.message.Targets;
import tms.protocol.Target;

/** {@code --file}, for the commands that take only the targets from a list. */
public final class TargetFileOption {
    private final Option<String> file;

    public TargetFileOption(Options options) {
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
            String name = Context.name(file.get());
            ListText list = ListText.ofList(context.file(file.get()), name, context::warn);
            if (list.isCutOff()) {
                context.warn("the last row of " + name + " is cut off, so its target and any after it are unknown");
            }
            targets.addAll(MessageFile.targets(name, list.text(), contacts, context));
        }
        return targets;
    }
}
