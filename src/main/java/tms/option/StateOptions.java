package tms.option;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import tms.message.TargetWords;
import tms.system.StateFolder;

/** The option that says where things are remembered. */
public final class StateOptions {
    public static final String SIMULATION_NOTICE = "[sim] This is a simulation: nothing goes on the air.";

    private static final String SIMULATION = "sim";

    private final Option<String> state;
    private final Options options;
    private boolean saidSimulated;

    public StateOptions(Options options) {
        this.options = options;
        state = options.section("Network")
                .value("--state", "DIR", Values.text(), "", "The state folder; a group may share one.");
    }

    /** Whether the user has chosen the folder by this option. */
    public boolean isNamed() {
        return !state.get().isEmpty();
    }

    /** The folder, whoever may use it. A simulation has one of its own, so it can never touch a real text. */
    public StateFolder named(Context context) {
        if (!isSimulated()) {
            return state.get().isEmpty() ? context.usualState() : chosen();
        }
        return new StateFolder((state.get().isEmpty() ? context.ownState() : chosen()).resolve(SIMULATION));
    }

    private StateFolder chosen() {
        return new StateFolder(Path.of(state.get()));
    }

    public boolean isSimulated() {
        return options.isOn("--sim") || options.name().equals(SIMULATION);
    }

    /** The options by which another command finds this folder, each after a space. */
    public String asOptions() {
        return (isSimulated() ? " --sim" : "") + (state.typed() ? " --state " + TargetWords.forShell(state.get()) : "");
    }

    public StateFolder folder(Context context) throws IOException {
        if (isSimulated() && !saidSimulated) {
            saidSimulated = true;
            context.note(SIMULATION_NOTICE);
        }
        return named(context).checkMembership();
    }

    /** The variables by which a hook that runs tms finds the same folder, and stays in the simulation. */
    public Map<String, String> forHooks() {
        Map<String, String> variables = new HashMap<>();
        if (!state.get().isEmpty()) {
            variables.put("TMS_STATE", chosen().toString());
        }
        if (isSimulated()) {
            variables.put("TMS_SIM", "true");
        }
        return variables;
    }

    /** The option by which a command that only looks is pointed at the simulation's folder. */
    public static Option<Boolean> simFlag(Options options) {
        return options.section("Network").flag("--sim", "Look at the simulation, and not at the real radios.");
    }
}
