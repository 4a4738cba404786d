package tms.strings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateTest {
    private static final Map<String, String> ROW =
            Map.of("name", "Ana", "radio id", "101", "job", "{Name} $1 \\", "note", "");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Morning {Name}, {NAME}  | Morning Ana, Ana
            { Radio ID }            | 101
            Do {Job}                | Do {Name} $1 \\
            {{Name}} is {{{Name}}}  | {Name} is {Ana}
            a{note}b {} { } {open   | ab {} { } {open
            {Shift}: {Name}         | ?: Ana
            """)
    void fieldsAreFilledOnceInAnyLetterCase(String template, String text) {
        assertThat(new Template(template).fill(ROW::get)).isEqualTo(text);
    }

    @Test
    void unknownFieldsAreNamedAsTheyAreWritten() {
        assertThat(new Template("{Shift} {Name} {Note} {{Job2}} {Shift}").unknownFields(ROW::get))
                .containsExactly("Shift");
    }
}
