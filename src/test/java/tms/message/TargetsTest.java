package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetsTest {
    @TempDir
    Path folder;

    private Contacts contacts() throws IOException {
        String rows =
                "Name,ID,Acks,Teams\n12,2012,,\n13,13,,\nPC-1,501,,crew\nOps,tg:9,,\nVan,7,maybe,crew\nNorth\u00A0gate,101,,44\n";
        return Contacts.read(Files.writeString(folder.resolve("fleet.csv"), rows), UTF_8, folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tg:9,radio:101,102 | [tg:9, 101, 102]
            101,102,tg-9       | [101, 102, tg:9]
            tg-1-2,Radio:5-6   | [tg:1, tg:2, 5, 6]
            001,002            | [1, 2]
            radio:5,101        | [5, 101]
            20,101,102         | [20, 101, 102]
            radio:12,13,11-12  | [12, 13, 11]
            pc-1,Ops,8         | [501, tg:9, 8]
            north  gate        | [101]
            """)
    void aListHasOneReading(String list, String targets) throws IOException {
        assertThat(Targets.parse(list, contacts())).hasToString(targets);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tg:1,2,3        | write tg:2 or radio:2 | [tg:1]
            7,tg-1,5-6,Ops  | tg:5-6 or radio:5-6   | [7, tg:1, tg:9]
            pc:1,2          | pc:2 or radio:2       | [pc:1]
            2,621,001       | formatted number      | []
            2,621,101       | formatted number      | []
            262,001         | formatted number      | []
            12,8            | radio:12 or 2012      | [8]
            44              | radio:44 or 101       | []
            Nobody,crew     | 'Nobody' is neither   | [501]
            """)
    void whatHasTwoIsRefusedAndAnAlarmGoesToTheRest(String list, String cause, String certain) throws IOException {
        Contacts contacts = contacts();

        assertThatThrownBy(() -> Targets.parse(list, contacts)).hasMessageContaining(cause);
        assertThat(Targets.certain(List.of(list), contacts, Targets.Limit.ALARM).targets())
                .hasToString(certain);
    }
}
