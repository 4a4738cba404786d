package tms.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.TextFile;

/** The defaults of the commands, from {@code TMS_*} variables and from each {@code tms.properties}. */
public final class Configuration {
    public static final Configuration NONE = new Configuration(Map.of(), Map.of());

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
            "contacts",
            "state",
            "history",
            "retries",
            "sim",
            "dry-run");

    /** Like the {@link #VARIABLES}, these options mean the same to every command, and so need none before their key. */
    private static final Set<String> SHARED = Set.of(
            "format",
            "service",
            "max-length",
            "no-split",
            "json",
            "verbose",
            "device",
            "crc",
            "cool-down",
            "fold-after",
            "late-after",
            "http",
            "http-token-file",
            "on-question");

    /**
     * The options of a link through a hotspot. They need no command either, but {@code encode} has two of its own by
     * the same names.
     */
    private static final Set<String> HOTSPOT =
            Set.of("hotspot", "master", "id", "login-id", "callsign", "password-file", "slot", "preambles");

    /** The options that name a file, which is sought beside the configuration. */
    private static final Set<String> PATHS = Set.of("contacts", "state", "password-file", "http-token-file");

    private static final String TEMPLATE = "template.";

    private final Map<String, String> environment;

    /** The files that are there, the one that counts most first. */
    private final Map<Path, Properties> files;

    /** A value, and where it came from. */
    record Setting(String value, String source) {}

    private Configuration(Map<String, String> environment, Map<Path, Properties> files) {
        this.environment = environment;
        this.files = files;
    }

    public static Configuration load(Map<String, String> environment, List<Path> paths) throws IOException {
        Map<Path, Properties> files = new LinkedHashMap<>();
        for (Path file : paths) {
            if (file.toFile().exists()) {
                var properties = new Properties();
                // A backslash is part of a Windows path here, not an escape.
                properties.load(
                        new StringReader(TextFile.read(file, warning -> {}).replace("\\", "\\\\")));
                files.put(file, properties);
            }
        }
        return new Configuration(environment, files);
    }

    @Nullable
    Setting get(String command, String option) {
        String variable = "TMS_" + option.toUpperCase(Locale.ROOT).replace('-', '_');
        String value = null;
        if (VARIABLES.contains(option)) {
            value = environment.get(variable);
        }
        if (value != null && !value.isBlank()) {
            return new Setting(value.strip(), variable);
        }
        for (Map.Entry<Path, Properties> file : files.entrySet()) {
            boolean shared = isShared(option) && !(command.equals("encode") && HOTSPOT.contains(option));
            String key;
            if (file.getValue().containsKey(command + "." + option) || !shared) {
                key = command + "." + option;
            } else {
                key = option;
            }
            value = file.getValue().getProperty(key);
            if (value != null) {
                return new Setting(
                        PATHS.contains(option) ? path(file.getKey(), value.strip()) : value.strip(),
                        key + " in " + file.getKey());
            }
        }
        return null;
    }

    /** The value of another command's option. */
    <T> T value(String command, String option, Values.Kind<T> kind, T fallback) {
        Setting setting = get(command, option);
        try {
            return setting == null ? fallback : kind.parse(setting.value);
        } catch (BadInputException e) {
            throw e.at(requireNonNull(setting).source);
        }
    }

    /** The lines of the {@code template.NAME} keys, by their names. */
    public Map<String, String> templates() {
        Map<String, String> templates = new TreeMap<>();
        for (Properties file : files.values()) {
            for (String key : file.stringPropertyNames()) {
                if (key.startsWith(TEMPLATE)) {
                    templates.putIfAbsent(
                            key.substring(TEMPLATE.length()).toLowerCase(Locale.ROOT),
                            file.getProperty(key).strip());
                }
            }
        }
        return templates;
    }

    private String path(Path file, String value) {
        if (value.isEmpty()) {
            return "";
        }
        return file.resolveSibling(
                        value.startsWith("~/") ? environment.getOrDefault("HOME", "~") + value.substring(1) : value)
                .toString();
    }

    private static boolean isShared(String option) {
        return VARIABLES.contains(option) || SHARED.contains(option) || HOTSPOT.contains(option);
    }

    /** A complaint for each key that has no effect. The keys of a command are checked if its options are given. */
    public List<String> unused(Set<String> commands, List<Options> checked) {
        List<String> complaints = new ArrayList<>();
        for (Map.Entry<Path, Properties> file : files.entrySet()) {
            for (String key : new TreeSet<>(file.getValue().stringPropertyNames())) {
                int dot = key.indexOf('.');
                boolean known =
                        dot < 0 ? isShared(key) : commands.contains(key.substring(0, dot)) || key.startsWith(TEMPLATE);
                for (Options options : checked) {
                    known &= !key.startsWith(options.name() + ".")
                            || options.spec().optionsMap().containsKey("--" + key.substring(dot + 1));
                }
                String ignored = "'" + key + "' in " + file.getKey() + " is ignored; ";
                if (!known && dot < 0) {
                    complaints.add(ignored + "if it is an option, name the command, as in send." + key);
                } else if (!known) {
                    complaints.add(ignored + "there is no such option");
                }
            }
        }
        return complaints;
    }

    /** The files that were read. */
    public List<Path> files() {
        return List.copyOf(files.keySet());
    }
}
