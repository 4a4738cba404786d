package tms.config;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.option.Configuration;
import tms.option.Option;
import tms.option.Options;
import tms.option.Setting;

/** Works out what {@code tms config} shows. */
public final class SettingsInForce {
    private static final List<String> SECRET_VARIABLES = List.of("TMS_HTTP_TOKEN", "TMS_PASSWORD");
    public static final String DEFAULT = "default";

    /** One setting. The fault says why its value cannot be used. */
    public record Entry(
            String key,
            String value,
            String source,
            @Nullable String fault) {}

    private final Configuration configuration;
    private final List<Options> commands;

    /** Of the commands, the first is the one that runs, with the options that were typed. */
    public SettingsInForce(Configuration configuration, List<Options> commands) {
        this.configuration = configuration;
        this.commands = commands;
    }

    /** Every key that holds for all commands, and then each that is set for one command. */
    public List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        for (String key : Configuration.sharedKeys()) {
            Option<?> option = option("", key);
            if (option != null) {
                entries.add(entry(key, "", option));
            }
        }
        for (String key : configuration.keys()) {
            String[] parts = key.split("\\.", 2);
            Option<?> option = parts.length == 2 && !parts[0].isEmpty() ? option(parts[0], parts[1]) : null;
            if (option != null) {
                entries.add(entry(key, parts[0], option));
            } else if (parts.length == 2 && parts[0].equals(Configuration.TEMPLATE)) {
                configuration.settings(parts[0], parts[1]).stream()
                        .limit(1)
                        .forEach(template -> entries.add(new Entry(key, template.value(), template.source(), null)));
            }
        }
        return entries;
    }

    /** Says which secrets the environment has, and never what they are. */
    public static List<Entry> secrets(Map<String, String> environment) {
        return SECRET_VARIABLES.stream()
                .filter(variable -> !environment.getOrDefault(variable, "").isEmpty())
                .map(variable -> new Entry(
                        variable.substring("TMS_".length())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '-'),
                        "(not shown)",
                        variable,
                        null))
                .toList();
    }

    /** With no command, that of any command. */
    private @Nullable Option<?> option(String command, String key) {
        for (Options options : commands) {
            Option<?> option = options.option(key);
            if (option != null && (command.isEmpty() || options.name().equals(command))) {
                return option;
            }
        }
        return null;
    }

    private Entry entry(String key, String command, Option<?> option) {
        option.resolve(command, configuration, false);
        Setting setting = requireNonNullElse(option.shown(), new Setting(option.defaultText(), DEFAULT));
        return new Entry(key, setting.value(), setting.source(), option.mistake());
    }
}
