package tms.option;

import java.io.IOException;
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
        for (String text : TextFile.read(path, warning -> {}).split("\n", -1)) {
            number++;
            // A line that was copied from a web page has no-break spaces, and whoever knows INI files comments with
            // ';'.
            String line = text.replace('\u00A0', ' ').strip();
            var properties = new Properties();
            // A backslash is part of a Windows path here, and no escape.
            properties.load(new StringReader(line.startsWith(";") ? "" : line.replace("\\", "\\\\")));
            for (String written : properties.stringPropertyNames()) {
                String key = written.toLowerCase(Locale.ROOT);
                String source = SafeText.line(key) + " in " + path + ", line " + number;
                settings.put(key, new Setting(properties.getProperty(written), source));
            }
        }
    }

    Path path() {
        return path;
    }

    Map<String, Setting> settings() {
        return settings;
    }
}
