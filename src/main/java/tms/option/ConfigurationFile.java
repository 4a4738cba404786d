package tms.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import tms.strings.SafeText;
import tms.strings.TextFile;

/** One {@code tms.properties}, with the line of each key. */
final class ConfigurationFile {
    private final Path path;

    /** By their keys in lower case. Of two lines with one key, the later counts. */
    private final Map<String, Setting> settings = new TreeMap<>();

    ConfigurationFile(Path path) throws IOException {
        this.path = path;
        int number = 0;
        for (String text : read(path).split("\n", -1)) {
            number++;
            // Whoever knows INI files comments with a semicolon.
            String line = text.strip();
            var properties = new Properties();
            // A backslash is part of a Windows path here, and no escape.
            properties.load(new StringReader(line.startsWith(";") ? "" : line.replace("\\", "\\\\")));
            for (String written : properties.stringPropertyNames()) {
                String key = written.toLowerCase(Locale.ROOT);
                String source = SafeText.line(key) + " in " + path + ", line " + number;
                settings.put(
                        key,
                        new Setting(
                                properties
                                        .getProperty(written)
                                        .replace('\u00A0', ' ')
                                        .strip(),
                                source));
            }
        }
    }

    /** A byte that is no UTF-8 spoils only its line, and a comment not at all. */
    private static String read(Path path) throws IOException {
        try (InputStream in = TextFile.open(path)) {
            return TextFile.read(in, path.toString(), UTF_8, TextFile.LENIENT);
        }
    }

    Path path() {
        return path;
    }

    Map<String, Setting> settings() {
        return settings;
    }
}
