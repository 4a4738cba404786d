package tms.option;

import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.terminal.Printer;

/** The options that every command has. */
public final class OutputOptions {
    private final Option<Boolean> json;
    private final @Nullable Option<Boolean> hex;

    public OutputOptions(Options options, boolean hasPayloads) {
        options.section("Output");
        json = options.flag("--json", "Print JSON Lines.");
        if (hasPayloads) {
            hex = options.flag("--hex", "Print only each payload, in hex.");
        } else {
            hex = null;
        }
        options.flag("--verbose", "Log each step on standard error.", "-v");
    }

    public Printer printer(Context context) {

        if (hex == null || !hex.get()) {
            return new Printer(context.terminal(), json.get() ? Printer.Form.JSON : Printer.Form.PLAIN);
        }
        refuseJson("--hex");
        return new Printer(context.terminal(), Printer.Form.HEX);
    }

    /** Another form goes before {@code json} in the configuration, but both cannot be typed. */
    public void refuseJson(String otherForm) {
        if (json.typed() && json.get()) {
            throw new BadInputException("--json and " + otherForm + " exclude each other; choose one");
        }
    }
}
