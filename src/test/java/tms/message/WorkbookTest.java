package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.Notices;
import tms.strings.TextFile;

class WorkbookTest {
    private static final String RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
    private static final String HEADER = "<row r='1'>" + text("Night shift") + "</row><row r='3'>" + text("Name")
            + text("Radio ID") + text("Value") + "</row>";

    @TempDir
    Path folder;

    private static String text(String words) {
        return "<c t='inlineStr'><is><t>" + words + "</t></is></c>";
    }

    /** The first of its sheets is hidden. Style 1 has the given format. */
    private Path workbook(String rows, String format, int padding) throws IOException {
        Map<String, String> parts = Map.of(
                "[Content_Types].xml",
                        "<Types><Override PartName='/xl/styles.xml' ContentType='" + TYPE + ".styles+xml'/></Types>",
                "xl/_rels/workbook.xml.rels",
                        "<Relationships><Relationship Id='a' Target='old.xml'/><Relationship Id='b' Target='new.xml'/></Relationships>",
                "xl/workbook.xml",
                        "<workbook xmlns:r='" + RELATION
                                + "'><sheets><sheet name='Old' state='hidden' r:id='a'/><sheet name='New' r:id='b'/></sheets></workbook>",
                "xl/styles.xml",
                        "<styleSheet><numFmt numFmtId='164' formatCode='" + format
                                + "'/><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>",
                "xl/new.xml", "<worksheet><sheetData>" + HEADER + rows + "</sheetData></worksheet>");
        Path file = folder.resolve("shift.xlsx");
        try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
            zip.putNextEntry(new ZipEntry("xl/padding"));
            for (int mebibyte = 0; mebibyte < padding; mebibyte++) {
                zip.write(new byte[1 << 20]);
            }
        }
        return file;
    }

    private static String row(String attributes, String value) {
        return "<row r='7' " + attributes + ">" + text("Küche") + "<c><v>2.621001E6</v></c>" + value + "</row>";
    }

    private static List<String> messages(Path file) throws IOException {
        List<String> messages = new ArrayList<>();
        try (var input = new Input("shift", TextFile.open(file), UTF_8)) {
            new MessageFile(
                            Draft.of("{Value}", "", Format.MOTOROLA),
                            Contacts.NONE,
                            (to, draft) -> messages.add(to + " " + draft.text()))
                    .read(input, Notices.NONE);
        }
        return messages;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            General                  | <v>0.30000000000000004</v>            | 0.3
            General                  | <f>A1*2</f><v>1200</v>                | 1200
            000                      | <v>7</v>                              | 007
            0.0%                     | <v>0.1255</v>                         | 12.6%
            ~#,##0.00" days"~        | <v>1234.5</v>                         | 1234.50
            [$-407]dd/mm/yyyy;@      | <v>46418</v>                          | 2027-01-31
            h:mm AM/PM               | <v>0.77083333333333304</v>            | 18:30
            m/d/yy h:mm:ss           | <f>NOW()</f><v>46418.270891203704</v> | 2027-01-31 06:30:05
            [h]:mm                   | <v>1.5</v>                            | 36:00
            """)
    void aCellIsReadAsPeopleReadIt(String format, String content, String shown) throws IOException {
        assertThat(messages(workbook(row("", "<c s='1'>" + content + "</c>"), format, 0)))
                .containsExactly("2621001 " + shown);
    }

    @Test
    void aWorkbookIsContactsToo() throws IOException {
        Contacts contacts = Contacts.read(workbook(row("hidden='1'", ""), "", 0), UTF_8, folder);

        assertThat(Targets.parse("küche", contacts)).containsExactly(Target.radio(2621001));
    }

    @Test
    void whatIsNotShownAsItIsStoredIsRefused() throws IOException {
        assertThat(messages(workbook(row("", text("a_x000D_\nb")), "", 0))).containsExactly("2621001 a\nb");
        assertThatThrownBy(() -> messages(workbook(row("hidden='1'", text("a")), "", 0)))
                .hasMessageContainingAll("line 7", "hidden");
        assertThatThrownBy(() -> messages(workbook(row("", "<c t='e'><v>#REF!</v></c>"), "", 0)))
                .hasMessageContaining("#REF!");
        assertThatThrownBy(() -> messages(workbook(row("", "<c><f>A1</f></c>"), "", 0)))
                .hasMessageContaining("has no value");
    }

    @Test
    void aVastOrBrokenWorkbookIsRefusedInWords() {
        assertThatThrownBy(() -> messages(workbook("", "", 129))).hasMessageContaining("128 MiB when unpacked");
        assertThatThrownBy(() -> messages(workbook("<row><c>", "", 0)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("is no .xlsx workbook");
    }
}
