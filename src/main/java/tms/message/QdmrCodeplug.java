package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.LineNumberReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.strings.BadInputException;
import tms.strings.TextFile;

/**
 * Reads the contacts of a qdmr codeplug: its YAML form, or the older one with tables. Analogue contacts are left out.
 */
final class QdmrCodeplug {
    /** The contacts of the largest codeplug start before this line. A worldwide ID list need not be read to its end. */
    private static final int MAX_LINES_BEFORE = 20_000;

    private static final Pattern YAML_KEY = Pattern.compile("[\"']?contacts[\"']?:\\s*+(?:[#\\[].*+)?");
    private static final Pattern TABLE_HEADING = Pattern.compile("\\s*+Contact\\s++Name\\s++Type\\s++ID\\b.*+");
    private static final Pattern TABLE_ROW = Pattern.compile("\\s*+\\d++\\s++\"(.*?)\"\\s++(\\w++)\\s++(\\S++).*+");

    private QdmrCodeplug() {}

    /** Returns whether the file is such a codeplug. */
    static boolean read(Path file, ContactsFile.Sink sink) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false; // a pipe cannot be read again
        }
        String name = file.toString();
        try (var lines = new LineNumberReader(open(file))) {
            for (String line = lines.readLine();
                    line != null && lines.getLineNumber() <= MAX_LINES_BEFORE;
                    line = lines.readLine()) {
                if (line.contains("contacts") && YAML_KEY.matcher(line).matches()) {
                    try (Reader yaml = open(file)) {
                        QdmrYaml.read(name, yaml, sink);
                    }
                    return true;
                }
                if (line.contains("Contact") && TABLE_HEADING.matcher(line).matches()) {
                    readTable(name, lines, sink);
                    return true;
                }
            }
        }
        return false;
    }

    private static Reader open(Path file) throws IOException {
        return TextFile.reader(TextFile.open(file), file.toString(), UTF_8, TextFile.LENIENT);
    }

    /** The table ends at the next one's heading. Other tables' rows start alike, and are no contacts. */
    private static void readTable(String name, LineNumberReader lines, ContactsFile.Sink sink) throws IOException {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            String text = line.strip();
            if (text.isEmpty() || text.startsWith("#")) {
                continue;
            }
            if (!Character.isDigit(text.charAt(0))) {
                return;
            }
            Matcher row = TABLE_ROW.matcher(text);
            if (!row.matches()) {
                throw new BadInputException(name + ", line " + lines.getLineNumber()
                        + ": a contact is an index, a name in quotes, a type and an ID");
            }
            if (!row.group(2).equalsIgnoreCase("DTMF")) {
                sink.add(row.group(1), Party.of(row.group(3), row.group(2)), lines.getLineNumber());
            }
        }
    }
}
