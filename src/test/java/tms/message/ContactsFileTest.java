package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.protocol.Target;
import tms.strings.BadInputException;

class ContactsFileTest {
    @TempDir
    Path folder;

    private Contacts read(String name, String content) throws IOException {
        return Contacts.read(Files.writeString(folder.resolve(name), content), UTF_8, folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
Talkgroups__Site.csv | Yard,61/Gate,7001p                                                | tg:61 | 7001
Talkgroups__Site.csv | Yard,61/Gate,7001                                                 | tg:61 | tg:7001
list.csv             | Yard,61/Gate,7001P                                                | tg:61 | 7001
            list.csv             | Yard,tg:61/Gate,7001                                              | tg:61 | 7001
            list.csv             | 61,Yard,Group Call/7001,Gate/5,1080p                              | tg:61 | 7001
copy.txt             | # Dest ID;Option;Name;Description/61;0;Yard;TG61/62;0;;TG62/7001;2;Gate;PC7001 | tg:61 | 7001
copy.txt             | 61;0;Yard;TG61/7001;1;Gate;REF7001                                | tg:61 | 7001
copy.txt             | 61.0;0.0;Yard;TG61;x/7001.0;2.0;Gate;PC7001;x                     | tg:61 | 7001
gd77.csv             | Name,Call ID,Type/Yard,61,Group All/Gate,7001,Private Call        | tg:61 | 7001
""")
    void eachKindOfListNamesTheRightParty(String name, String rows, String yard, String gate) throws IOException {
        Contacts contacts = read(name, rows.replace("/", "\r\n"));
        assertThat(Targets.parse("yard", contacts).get(0) + " "
                        + Targets.parse("gate", contacts).get(0))
                .isEqualTo(yard + " " + gate);
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
radioIDs:
  - dmr: {id: id1, name: Own, number: 5}
contacts:
  - dmr: {id: cont1, name: 007, type: GroupCall, number: 61}
  - dtmf: {id: cont2, name: Tone, number: "*1#"}
  - dmr:
      name: 'Gate, north'
      type: PrivateCall
      number: 7001
""", """
Name: "Own"
Zone Name VFO Channels
1 "Tone" A 1
Contact Name Type ID RxTone
1 "007" Group 61 -
# between rows
2 "Tone" DTMF "*1#" -
3 "Gate, north" Private 7001 +

Grouplist Name Contacts
1 "Own" 1
"""})
    void aQdmrCodeplugGivesItsDigitalContactsAlone(String codeplug) throws IOException {
        Contacts contacts = read("codeplug", "\uFEFF" + codeplug.replace("\n", "\r\n"));
        assertThat(contacts.name(Target.group(61))).isEqualTo("007");
        assertThat(Targets.parse("Gate, north", contacts)).containsExactly(Target.radio(7001));
        assertThat(contacts.has("Own") || contacts.has("Tone")).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "contacts:/  - dmr: {name: A, number: 1/x | line 3: this is not YAML",
                "Yard,61/Gate,7001 | 'Name,ID' or 'Name,Talkgroup'",
                "61,Yard/310997,TAC310 | 'ID,Name' or 'Talkgroup,Name'",
                "{/\"51\": \"Harbour\"} | is JSON",
                "Contact Name Type ID/1 A Group 5 | line 2: a contact is an index"
            })
    void aFileThatCannotBeReadIsRefusedWithTheCause(String lines, String complaint) {
        assertThatThrownBy(() -> read("codeplug", lines.replace('/', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(complaint);
    }
}
