package tms.option;

import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.Notices;

/** The defaults of the commands, from {@code TMS_*} variables and from each {@code tms.properties}. */
public final class Configuration {
    public static final Configuration NONE = new Configuration(Map.of(), Tolerance.REFUSES, Notices.NONE);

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
            "charset",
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

    private static final Set<String> COMMANDS = Set.of("exec", "on-question");

    public static final String TEMPLATE = "template";

    private final Map<String, String> environment;
    private final Tolerance tolerance;
    private final Notices notices;

    /** The files that are there, the one that counts most first. */
    private final List<ConfigurationFile> files = new ArrayList<>();

    private final Set<String> mistakes = new LinkedHashSet<>();

    private Configuration(Map<String, String> environment, Tolerance tolerance, Notices notices) {
        this.environment = environment;
        this.tolerance = tolerance;
        this.notices = notices;
    }

    /** A file that cannot be read may ask for a trial, so only a command that reports mistakes does without it. */
    static Configuration load(Map<String, String> environment, List<Path> paths, Tolerance tolerance, Notices notices)
            throws IOException {
        var configuration = new Configuration(environment, tolerance, notices);
        for (Path file : paths) {
            try {
                if (file.toFile().exists()) {
                    configuration.files.add(new ConfigurationFile(file));
                }
            } catch (IOException | BadInputException e) {
                if (tolerance != Tolerance.REPORTS) {
                    throw e;
                }
                configuration.mistakes.add(String.valueOf(e.getMessage()));
            }
        }
        return configuration;
    }

    /** Notes that a setting is not used, or throws if the command cannot do without it. */
    public void reject(String key, BadInputException mistake) {
        boolean goesOn = tolerance == Tolerance.GOES_ON && !OptionNames.suggestsTrial(key);
        if (!goesOn && tolerance != Tolerance.REPORTS) {
            throw mistake;
        }
        if (mistakes.add(String.valueOf(mistake.getMessage())) && goesOn) {
            notices.warn("going on without " + mistake.getMessage());
        }
    }

    /** Why each of the settings that have been rejected is not used. */
    public List<String> mistakes() {
        return List.copyOf(mistakes);
    }

    /** All that sets an option of a command, what counts most first. */
    public List<Setting> settings(String command, String option) {
        List<Setting> settings = new ArrayList<>();
        String variable = variable(option);
        if (variable != null && !environment.getOrDefault(variable, "").isBlank()) {
            settings.add(new Setting(environment.getOrDefault(variable, "").strip(), variable));
        }
        boolean shared = isShared(option) && !(command.equals("encode") && HOTSPOT.contains(option));
        List<String> keys = shared ? List.of(command + "." + option, option) : List.of(command + "." + option);
        for (ConfigurationFile file : files) {
            for (String key : keys) {
                Setting setting = file.settings().get(key);
                if (setting != null && setting.value().indexOf('\uFFFD') >= 0) {
                    reject(
                            option,
                            new BadInputException("this is not UTF-8 text; save the file as UTF-8")
                                    .at(setting.source()));
                } else if (setting != null) {
                    settings.add(PATHS.contains(option) ? asPath(setting, file.path()) : unquoted(setting, option));
                }
            }
        }
        return settings;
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
        files.forEach(file -> keys.addAll(file.settings().keySet()));
        return keys;
    }

    /** The value of another command's option. */
    public <T> T value(String command, String option, Values.Kind<T> kind, T fallback) {
        for (Setting setting : settings(command, option)) {
            try {
                return kind.parse(setting.fittedTo(kind).value());
            } catch (BadInputException e) {
                reject(option, e.at(setting.source()));
            }
        }
        return fallback;
    }

    /** The lines of the {@code template.NAME} keys, by their names. */
    public Map<String, String> templates() {
        Map<String, String> templates = new TreeMap<>();
        for (String key : keys()) {
            if (key.startsWith(TEMPLATE + ".")) {
                String name = key.substring(TEMPLATE.length() + 1);
                settings(TEMPLATE, name).forEach(setting -> templates.putIfAbsent(name, setting.value()));
            }
        }
        return templates;
    }

    /** Quotes around a whole value are no part of it. In a command they hold a program's name together. */
    private static Setting unquoted(Setting setting, String option) {
        boolean isQuoted = setting.value().matches("\"[^\"]*\"|'[^']*'") && !COMMANDS.contains(option);
        return isQuoted ? new Setting(Setting.bare(setting.value()), setting.source()) : setting;
    }

    /** Quotes and a comment are part of a file's name only if there is such a file. */
    private Setting asPath(Setting setting, Path file) {
        String value = setting.value();
        boolean isPlainName = value.matches("[^\\s\"']*") || beside(file, value).exists();
        String name = isPlainName ? value : Setting.bare(value);
        return new Setting(name.isEmpty() ? "" : beside(file, name).getPath(), setting.source());
    }

    /** Unlike a {@code Path}, a {@code File} may have a name that the system does not allow. */
    private File beside(Path file, String name) {
        var named = new File(name.startsWith("~/") ? environment.getOrDefault("HOME", "~") + name.substring(1) : name);
        return named.isAbsolute() ? named : new File(file.toFile().getParent(), named.getPath());
    }

    private static boolean isShared(String option) {
        return VARIABLES.contains(option) || SHARED.contains(option) || HOTSPOT.contains(option);
    }

    /** Rejects each secret for which the service would not start. It is not read, which only the service may. */
    void checkSecrets() throws IOException {
        for (String key : List.of("http-token-file", "password-file")) {
            List<Setting> settings = settings("listen", key);
            try {
                if (!settings.isEmpty()) {
                    SecretFile.checkClosed(Path.of(settings.get(0).value()));
                }
            } catch (BadInputException | InvalidPathException e) {
                reject(
                        key,
                        new BadInputException(String.valueOf(e.getMessage()))
                                .at(settings.get(0).source()));
            }
        }
    }

    /** Rejects each key that no command has. */
    void checkKeys(Options running, Commands commands) {
        Map<String, Options> models = new HashMap<>(Map.of(running.name(), running));
        for (ConfigurationFile file : files) {
            for (Map.Entry<String, Setting> line : file.settings().entrySet()) {
                String key = line.getKey();
                if (isShared(key) || key.startsWith(TEMPLATE + ".")) {
                    continue;
                }
                int dot = key.indexOf('.');
                String command = key.substring(0, Math.max(dot, 0));
                String option = key.substring(dot + 1);
                if (commands.names().contains(command) && !models.containsKey(command)) {
                    models.put(command, commands.model(command));
                }
                Options model = models.get(command);
                if (model == null || model.option(option) == null) {
                    var mistake = new BadInputException(
                            "there is no such key; " + OptionNames.adviceOnKey(command, option, commands));
                    // Another command's trial does not concern this one.
                    reject(
                            model == null || command.equals(running.name()) ? option : "",
                            mistake.at(line.getValue().source()));
                }
            }
        }
    }

    /** The files that were read. */
    public List<Path> files() {
        return files.stream().map(ConfigurationFile::path).toList();
    }
}
