package tms.option;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tms.strings.TextFile;

/** One {@code tms.properties}, with the line of each key. */
final class ConfigurationFile {
    private record Line(int number, String key, String value) {}

    private final Path path;

    /** By their keys in lower case. */
    private final Map<String, Line> lines = new TreeMap<>();

    ConfigurationFile(Path path) throws IOException {
        this.path = path;
        int number = 0;
        for (String text : TextFile.read(path, warning -> {}).split("\n", -1)) {
            number++;
            var properties = new Properties();
            // A backslash is part of a Windows path here, and no escape.
            properties.load(new StringReader(text.replace("\\", "\\\\")));
            for (String key : properties.stringPropertyNames()) {
                add(new Line(number, key, properties.getProperty(key).strip()));
            }
        }
    }

    /** The later of two lines counts, but a key in capitals never replaces one that is written as the manual writes it. */
    private void add(Line line) {
        String key = line.key.toLowerCase(Locale.ROOT);
        Line earlier = lines.get(key);
        if (earlier == null || line.key.equals(key) || !earlier.key.equals(key)) {
            lines.put(key, line);
        }
    }

    Path path() {
        return path;
    }

    Set<String> keys() {
        return lines.keySet();
    }

    @Nullable
    Setting get(String key) {
        Line line = lines.get(key);
        return line == null ? null : new Setting(line.value, key + " in " + path + ", line " + line.number);
    }
}
