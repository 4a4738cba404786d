package tms.cli.option;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.text.TextFile;

/** The defaults of one command, from {@code TMS_*} variables and from {@code tms.properties}. */
public final class Configuration {
    public static final Configuration NONE = new Configuration("", Map.of(), Path.of(""), new Properties());

    /** The options that have a variable. No other is read, so a hook's {@code TMS_MSG_*} never acts as a default. */
    private static final Set<String> VARIABLES = Set.of(
            "cai",
            "group-cai",
            "bind",
            "port",
            "local-port",
            "station",
            "any-route",
            "duty",
            "no-pace",
            "capacity-plus",
            "max-pdu",
            "contacts");
    /** With those, the options that mean the same to every command, and so need no command before their key. */
    private static final Set<String> SHARED =
            Set.of("format", "service", "max-length", "no-split", "retries", "json", "verbose", "device", "crc");

    private final String command;
    private final Map<String, String> environment;
    private final Path file;
    private final Properties properties;

    /** A value, and where it came from. */
    record Setting(String value, String source) {}

    private Configuration(String command, Map<String, String> environment, Path file, Properties properties) {
        this.command = command;
        this.environment = environment;
        this.file = file;
        this.properties = properties;
    }

    public static Configuration load(String command, Map<String, String> environment, Path file) throws IOException {
        var properties = new Properties();
        if (file.toFile().exists()) {
            // A backslash is part of a Windows path here, not an escape.
            properties.load(new StringReader(TextFile.read(file, warning -> {}).replace("\\", "\\\\")));
        }
        return new Configuration(command, environment, file, properties);
    }

    @Nullable
    Setting get(String option) {
        String variable = "TMS_" + option.toUpperCase(Locale.ROOT).replace('-', '_');
        String value = VARIABLES.contains(option) ? environment.get(variable) : null;
        if (value != null && !value.isBlank()) {
            return new Setting(value.strip(), variable);
        }
        String key =
                properties.containsKey(command + "." + option) || !isShared(option) ? command + "." + option : option;
        value = properties.getProperty(key);
        if (value == null) {
            return null;
        }
        value = value.strip();
        if (option.equals("contacts")) {
            value = file.resolveSibling(
                            value.startsWith("~/") ? environment.getOrDefault("HOME", "~") + value.substring(1) : value)
                    .toString();
        }
        return new Setting(value, key + " in " + file);
    }

    private static boolean isShared(String option) {
        return VARIABLES.contains(option) || SHARED.contains(option);
    }

    /** A complaint for each key that has no effect. The function gives a command's options, if it is one to check. */
    public List<String> unused(Set<String> commands, Function<String, @Nullable Options> options) {
        List<String> complaints = new ArrayList<>();
        for (String key : new TreeSet<>(properties.stringPropertyNames())) {
            int dot = key.indexOf('.');
            Options owner =
                    dot < 0 || !commands.contains(key.substring(0, dot)) ? null : options.apply(key.substring(0, dot));
            if (dot < 0 && !isShared(key)) {
                complaints.add("'" + key + "' in " + file
                        + " is ignored; if it is an option, name the command, as in send." + key);
            } else if (dot >= 0
                    && (!commands.contains(key.substring(0, dot))
                            || (owner != null
                                    && !owner.spec().optionsMap().containsKey("--" + key.substring(dot + 1))))) {
                complaints.add("'" + key + "' in " + file + " is ignored; there is no such option");
            }
        }
        return complaints;
    }

    public boolean isEmpty() {
        return properties.isEmpty();
    }
}
