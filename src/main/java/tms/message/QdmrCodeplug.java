package tms.message;

import java.io.IOException;
import java.io.LineNumberReader;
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

    /** Receives each contact as the file words it. */
    interface Sink {
        void add(String id, String callType, String name);
    }

    private QdmrCodeplug() {}

    /** Returns whether the file is such a codeplug. */
    static boolean read(String name, TextFile.Source source, Sink sink) throws IOException {
        try (var lines = new LineNumberReader(source.open())) {
            for (String line = lines.readLine();
                    line != null && lines.getLineNumber() <= MAX_LINES_BEFORE;
                    line = lines.readLine()) {
                if (line.contains("contacts") && YAML_KEY.matcher(line).matches()) {
                    QdmrYaml.read(name, source, sink);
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

    /** The table ends at the next one's heading. Other tables' rows start alike, and are no contacts. */
    private static void readTable(String name, LineNumberReader lines, Sink sink) throws IOException {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            String text = line.strip();
            if (text.isEmpty() || text.startsWith("#")) {
                continue;
            }
            if (!Character.isDigit(text.charAt(0))) {
                return;
            }
            Matcher row = TABLE_ROW.matcher(text);
            try {
                if (!row.matches()) {
                    throw new BadInputException("a contact is an index, a name in quotes, a type and an ID");
                }
                if (!row.group(2).equalsIgnoreCase("DTMF")) {
                    sink.add(row.group(3), row.group(2), row.group(1));
                }
            } catch (BadInputException e) {
                throw e.at(name + ", line " + lines.getLineNumber());
            }
        }
    }
}
