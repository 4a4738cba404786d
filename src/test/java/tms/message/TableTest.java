package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.strings.BadInputException;
import tms.strings.TextFile;

/** A table with a header means the same as a list and as contacts. */
class TableTest {
    private static final String REFUSED = "refused";
    private static final List<String> IDS =
            List.of("1", "2", "9", "101", "2621001", "101.0", "tg:9", "tg-7", "radio:5", "", "1O1", "\"1,234\"");
    private static final List<String> TYPES =
            List.of("", "Group Call", "Private Call", "group", "Gruppenruf", "1", "2", "DP4800");
    private static final List<String> FLAGS = List.of("", "yes", "x", "TRUE", "no", "1", "0", "Night shift");
    private static final Map<String, List<String>> COLUMNS = new TreeMap<>();

    static {
        Stream.of("ID", "Number", "Radio ID", "Radio No", "Radio", "Call ID", "To", "Talkgroup", "Bay")
                .forEach(name -> COLUMNS.put(name, IDS));
        Stream.of("Type", "Call Type", "Mode").forEach(name -> COLUMNS.put(name, TYPES));
        Stream.of("Group", "Grop", "Acks").forEach(name -> COLUMNS.put(name, FLAGS));
        COLUMNS.put("Format", List.of("", "motorola", "DMR Standard", "Hitera"));
    }

    @TempDir
    Path folder;

    private static String asList(Path file) throws IOException {
        try (var input = new Input("list", TextFile.open(file), UTF_8)) {
            return MessageFile.targets(input, Contacts.NONE).toString();
        } catch (BadInputException e) {
            return REFUSED;
        }
    }

    private String asContacts(Path file, List<String> names) throws IOException {
        try {
            return Targets.parse(names, Contacts.read(file, UTF_8, folder)).toString();
        } catch (BadInputException e) {
            return REFUSED;
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Name,ID,Type/Ops,1,Group                                    | [tg:1]
            Name;Call ID;Contact Type/Ops;1;Group Call                  | [tg:1]
            talkgroup,name/9,Ops                                        | [tg:9]
            Name,Radio,Talkgroup/Ops,,9                                 | [tg:9]
            Name,Radio,Talkgroup/Ops,101,1                              | [101]
            ID,Name,Radio No/1,Ops,101                                  | [101]
            No.,ID,Name/1,1,Ops                                         | [1]
            ID,Name,Bay/101,Ops,4                                       | [101]
            Name,ID,Radio/Ops,7,DP4800                                  | [7]
            Name,ID,Group/Ops,9,Y                                       | [tg:9]
            Name,ID,Group/Ops,9,Night shift                             | [9]
            Contact Name,Call Type,Call ID/Ops,1,9                      | [tg:9]
            Decimal,Hex,Alpha Tag/210,0d2,Ops                           | [tg:210]
            Country,Talkgroup,Name,/XA,74,Ops,Listen                    | [tg:74]
            To:,All staff/Name,Radio ID/Ops,101                         | [101]
            Talkgroups;;;/Dest ID;Option;Name;Description/91;0;Ops;TG91 | [tg:91]
            91;2;Ops;PC91                                               | [91]
            ID,Name,Talkgroup/1,Ops,9                                   | refused
            ID,Name,Gerät/1,Ops,101                                     | refused
            ID,Name,Handset/17,Ops,101                                  | refused
            Name,ID,From,To/Ops,101,6,14                                | refused
            Talkgroup,ID/Ops,9                                          | refused
            Gate,102/Name,ID/Ops,101                                    | refused
            ID,Name,Number/1,Ops,101                                    | refused
            ID,Name,Radio/17,Ops,Gate                                   | refused
            Name,ID,Type/Ops,9,1                                        | refused
            Name,ID,Group/Ops,9,1                                       | refused
            Name,ID,Group,Note/Ops,9,Night,Group Call                   | refused
            Name,ID,Gruppe/Ops,9,ja                                     | [tg:9]
            Name,Radio ID,Talkgroup/Ops,,9/Gate,101,9                   | refused
            Name,ID,Grop/Ops,9,yes                                      | refused
            Name,ID,Mode/Ops,9,Group Call                               | refused
            Name,ID,Type,Group/Ops,9,Private Call,yes                   | refused
            Name,ID,Teams/Ops,9,oncall,fitters                          | refused
            """)
    void eachFormNamesTheRightPartyOrNone(String lines, String targets) throws IOException {
        Path file = Files.writeString(folder.resolve("table.csv"), lines.replace('/', '\n'));

        assertThat(List.of(asList(file), asContacts(file, List.of("Ops")))).containsOnly(targets);
    }

    @Test
    void anyTableGivesTheSameTargetsEitherWayOrIsRefusedBothWays() throws IOException {
        int read = 0;
        for (int seed = 0; seed < 3000; seed++) {
            var random = new Random(seed);
            List<String> names = List.of("Gate", "# 1 crane", "Küche").subList(0, 1 + random.nextInt(3));
            String table = table(random, names);
            Path file = Files.writeString(folder.resolve("table.csv"), table);

            String listed = asList(file);
            assertThat(asContacts(file, names)).as("seed %d:%n%s", seed, table).isEqualTo(listed);
            read += listed.equals(REFUSED) ? 0 : 1;
        }
        assertThat(read).as("tables that were not refused").isGreaterThan(300);
    }

    private static String table(Random random, List<String> names) {
        List<String> headings = new ArrayList<>(COLUMNS.keySet());
        Collections.shuffle(headings, new Random(random.nextLong()));
        headings = new ArrayList<>(headings.subList(0, 1 + random.nextInt(3)));
        headings.add(random.nextInt(headings.size() + 1), "Name");
        String delimiter = pick(random, List.of(",", ";", "\t"));

        var lines = new StringJoiner(pick(random, List.of("\n", "\r\n", "\n\n")));
        lines.add(pick(random, List.of("", "Night shift", "# from the office")));
        lines.add(String.join(delimiter, headings));
        for (String name : names) {
            lines.add(headings.stream()
                    .map(heading -> pick(random, COLUMNS.getOrDefault(heading, List.of(name))))
                    .collect(Collectors.joining(delimiter)));
        }
        return lines.toString();
    }

    private static String pick(Random random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
