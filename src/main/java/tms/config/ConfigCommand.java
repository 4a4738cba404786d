package tms.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import tms.history.HistoryOptions;
import tms.option.Command;
import tms.option.Context;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.RetryOptions;
import tms.option.StationOptions;
import tms.option.Tolerance;
import tms.store.Store;
import tms.strings.Wording;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms config}. */
public final class ConfigCommand implements Command {
    private final Options options;

    private final StationOptions station;
    private final OutputOptions output;
    private final HistoryOptions history;

    public ConfigCommand(Options options) {
        this.options = options;

        options.synopsis("[OPTIONS]")
                .describe(
                        "A value comes from the command line, a variable, a line of a file, or the default. It shows no password and no token, and exits 2 if a value is wrong.")
                .usual("--sim", "--json")
                .examples("tms config", "tms config --json");
        station = new StationOptions(options);
        RetryOptions.retries(options);
        output = new OutputOptions(options, false);
        history = new HistoryOptions(options, station.link.state);
    }

    @Override
    public Tolerance tolerance() {
        return Tolerance.REPORTS;
    }

    @Override
    public int run(Context context) throws IOException {
        List<Options> all = new ArrayList<>(List.of(options));
        all.addAll(options.commands().models());
        List<SettingsInForce.Entry> entries =
                new ArrayList<>(new SettingsInForce(options.configuration(), all).entries());
        entries.replaceAll(entry -> withDefault(entry, context));
        entries.addAll(SettingsInForce.secrets(context.environment()));
        entries.addAll(paths(context));

        Printer printer = output.printer(context);
        entries.forEach(entry -> printer.list(new SettingResult(entry)));
        printer.endList("");
        station.link.linkConfig(context); // rejects the settings that do not fit together

        List<String> faults = options.configuration().mistakes();
        faults.forEach(context.terminal()::error);
        return faults.isEmpty() ? Exit.OK : Exit.USAGE;
    }

    /** These two defaults depend on the machine. */
    private SettingsInForce.Entry withDefault(SettingsInForce.Entry entry, Context context) {
        if (!entry.source().equals(SettingsInForce.DEFAULT)) {
            return entry;
        }
        Duration retention = history.retention(context);
        String value = switch (entry.key()) {
            case "state" -> station.link.state.named(context).toString();
            case "history" -> retention == null ? "off" : Wording.typed(retention);
            default -> entry.value();
        };
        return new SettingsInForce.Entry(entry.key(), value, entry.source(), null);
    }

    private List<SettingsInForce.Entry> paths(Context context) {
        List<SettingsInForce.Entry> entries = new ArrayList<>();
        for (Path file : context.configFiles()) {
            entries.add(path(entries.isEmpty() ? "user-file" : "machine-file", file));
        }
        entries.add(path("store-file", station.link.state.named(context).resolve(Store.FILE)));
        return entries;
    }

    private static SettingsInForce.Entry path(String key, Path file) {
        return new SettingsInForce.Entry(key, file.toString(), Files.exists(file) ? "found" : "not there", null);
    }
}
