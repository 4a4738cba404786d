package tms.option;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The defaults of the commands, from {@code TMS_*} variables and from each {@code tms.properties}. */
public final class Configuration {
    public static final Configuration NONE = new Configuration(Map.of(), List.of());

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

    public static final String TEMPLATE = "template";

    private final Map<String, String> environment;

    /** The files that are there, the one that counts most first. */
    private final List<ConfigurationFile> files;

    private Configuration(Map<String, String> environment, List<ConfigurationFile> files) {
        this.environment = environment;
        this.files = files;
    }

    public static Configuration load(Map<String, String> environment, List<Path> paths) throws IOException {
        List<ConfigurationFile> files = new ArrayList<>();
        for (Path file : paths) {
            if (file.toFile().exists()) {
                files.add(new ConfigurationFile(file));
            }
        }
        return new Configuration(environment, files);
    }

    @Nullable
    public Setting get(String command, String option) {
        String variable = variable(option);
        String value = variable == null ? null : environment.get(variable);
        if (variable != null && value != null && !value.isBlank()) {
            return new Setting(value.strip(), variable);
        }
        boolean shared = isShared(option) && !(command.equals("encode") && HOTSPOT.contains(option));
        for (ConfigurationFile file : files) {
            Setting setting = file.get(command + "." + option);
            if (setting == null && shared) {
                setting = file.get(option);
            }
            if (setting != null) {
                return PATHS.contains(option)
                        ? new Setting(path(file.path(), option, setting.value()), setting.source())
                        : setting;
            }
        }
        return null;
    }

    /** The variable that sets an option, if it has one. */
    public static @Nullable String variable(String option) {
        return VARIABLES.contains(option)
                ? "TMS_" + option.toUpperCase(Locale.ROOT).replace('-', '_')
                : null;
    }

    /** The options that need no command before their key. */
    public static SortedSet<String> sharedKeys() {
        SortedSet<String> keys = new TreeSet<>(VARIABLES);
        keys.addAll(SHARED);
        keys.addAll(HOTSPOT);
        return keys;
    }

    /** The keys of all files. */
    public SortedSet<String> keys() {
        SortedSet<String> keys = new TreeSet<>();
        files.forEach(file -> keys.addAll(file.keys()));
        return keys;
    }

    /** The value of another command's option. */
    public <T> T value(String command, String option, Values.Kind<T> kind, T fallback) {
        Setting setting = get(command, option);
        return setting == null ? fallback : setting.read(option, kind).value();
    }

    /** The lines of the {@code template.NAME} keys, by their names. */
    public Map<String, String> templates() {
        Map<String, String> templates = new TreeMap<>();
        for (String key : keys()) {
            if (key.startsWith(TEMPLATE + ".")) {
                String name = key.substring(TEMPLATE.length() + 1);
                templates.put(name, requireNonNull(get(TEMPLATE, name)).value());
            }
        }
        return templates;
    }

    /** Quotes and a comment are part of a file's name only if there is such a file. A state folder need not exist. */
    private String path(Path file, String option, String value) {
        if (value.isEmpty()) {
            return "";
        }
        String bare = Setting.bare(value);
        boolean meansBare = !option.equals("state")
                && !bare.equals(value)
                && !bare.isEmpty()
                && !exists(file, value)
                && exists(file, bare);
        return beside(file, meansBare ? bare : value).toString();
    }

    private boolean exists(Path file, String value) {
        try {
            return Files.exists(beside(file, value));
        } catch (InvalidPathException e) {
            return false; // Windows allows no quotes in a name
        }
    }

    private Path beside(Path file, String value) {
        return file.resolveSibling(
                value.startsWith("~/") ? environment.getOrDefault("HOME", "~") + value.substring(1) : value);
    }

    private static boolean isShared(String option) {
        return VARIABLES.contains(option) || SHARED.contains(option) || HOTSPOT.contains(option);
    }

    /** A complaint for each key that has no effect. The keys of a command are checked if its options are given. */
    public List<String> unused(Set<String> commands, List<Options> checked) {
        List<String> complaints = new ArrayList<>();
        for (ConfigurationFile file : files) {
            for (String key : file.keys()) {
                int dot = key.indexOf('.');
                boolean known = dot < 0
                        ? isShared(key)
                        : commands.contains(key.substring(0, dot)) || key.startsWith(TEMPLATE + ".");
                for (Options options : checked) {
                    known &= !key.startsWith(options.name() + ".")
                            || options.spec().optionsMap().containsKey("--" + key.substring(dot + 1));
                }
                String ignored = "'" + key + "' in " + file.path() + " is ignored; ";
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
        return files.stream().map(ConfigurationFile::path).toList();
    }
}
