package tms.cli.option;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import tms.input.Option;
import tms.input.Options;
import tms.input.Values;
import tms.system.StateFolder;

/** The option that says where things are remembered. */
public final class StateOptions {
    private final Option<String> state;

    public StateOptions(Options options) {
        state = options.section("Network")
                .value("--state", "DIR", Values.text(), "", "The state folder; a group may share one.");
    }

    /** Whether the user has chosen the folder by this option. */
    public boolean isNamed() {
        return !state.get().isEmpty();
    }

    /** The folder, whoever may use it. */
    public StateFolder named(Context context) {
        if (state.get().isEmpty()) {
            return context.usualState();
        }
        return new StateFolder(Path.of(state.get()));
    }

    public StateFolder folder(Context context) throws IOException {
        return named(context).checkMembership();
    }

    /** The variables by which a hook that runs tms finds the same folder. */
    public Map<String, String> forHooks(Context context) {
        if (state.get().isEmpty()) {
            return Map.of();
        }
        return Map.of("TMS_STATE", named(context).toString());
    }
}
