package tms.system.windows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class CommandLineTest {
    @Test
    void microsoftsOwnExamples() {
        assertThat(CommandLine.words("x \"a b c\" d e")).containsExactly("a b c", "d", "e");
        assertThat(CommandLine.words("x \"ab\\\"c\" \"\\\\\" d")).containsExactly("ab\"c", "\\", "d");
        assertThat(CommandLine.words("x a\\\\\\b d\"e f\"g h")).containsExactly("a\\\\\\b", "de fg", "h");
        assertThat(CommandLine.words("x a\\\\\\\"b c d")).containsExactly("a\\\"b", "c", "d");
        assertThat(CommandLine.words("x a\\\\\\\\\"b c\" d e")).containsExactly("a\\\\b c", "d", "e");
        assertThat(CommandLine.words("x a\"b\"\" c d")).containsExactly("ab\" c d");
    }

    @Test
    void theProgramsNameHasNoEscapesAndNothingIsExpanded() {
        assertThat(CommandLine.words("\"C:\\Funk Радио\\\"tms.exe\t* \"\" %PATH% Łódź "))
                .containsExactly("*", "", "%PATH%", "Łódź");
        assertThat(CommandLine.words("tms")).isEmpty();
    }

    @Property(seed = "16")
    void whatACallerQuotesComesBack(
            @ForAll @Size(max = 4)
                    List<@Chars({'a', ' ', '"', '\\', '&', 'Ж', '\t'}) @StringLength(max = 9) String> words) {
        var line = new StringBuilder("tms");
        for (String word : words) {
            line.append(" \"")
                    .append(word.replaceAll("(\\\\*)\"", "$1$1\\\\\"").replaceAll("(\\\\+)$", "$1$1"))
                    .append('"');
        }
        assertThat(CommandLine.words(line.toString())).isEqualTo(words);
    }
}
