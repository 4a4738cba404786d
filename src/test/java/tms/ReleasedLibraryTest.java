package tms;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.protocol.UnknownPdu;

/** The library's classes and members as 0.3.0 published them, in the words of javap. A release may only add to them. */
class ReleasedLibraryTest {
    private static final Pattern CLASS_NAME = Pattern.compile("tms\\.[\\w.$]+");

    @Test
    void nothingIsRemovedOrChanged() throws IOException {
        assertThat(current()).containsAll(released());
    }

    @Test
    void noReleasedTypeGainsAMethodThatItsImplementersLack() throws IOException {
        List<String> released = released();
        Set<String> releasedTypes =
                released.stream().map(ReleasedLibraryTest::owner).collect(Collectors.toSet());
        assertThat(current())
                .filteredOn(line -> line.contains(": public abstract ") && releasedTypes.contains(owner(line)))
                .isNotEmpty()
                .isSubsetOf(released);
    }

    @Test
    void aSwitchOverEveryPduStillCoversThemAll() {
        assertThat(Pdu.class.getPermittedSubclasses())
                .containsExactlyInAnyOrder(
                        Text.class, PlainText.class, Ack.class, Availability.class, Ars.class, UnknownPdu.class);
    }

    private static String owner(String line) {
        return line.substring(0, line.indexOf(':'));
    }

    private static List<String> released() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/released/0.3.0/library.txt"));
    }

    /** The declaration and the members of each public class, each line led by the class's name. */
    private static List<String> current() {
        List<String> arguments = new ArrayList<>(List.of("-protected", "-constants"));
        for (JavaClass type : new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("tms.protocol", "tms.air")) {
            arguments.add(type.getSource().orElseThrow().getUri().toString());
        }
        var listing = new StringWriter();
        var out = new PrintWriter(listing);
        assertThat(ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments.toArray(String[]::new)))
                .isZero();
        List<String> lines = new ArrayList<>();
        String type = "";
        for (String line : listing.toString().lines().toList()) {
            if (line.endsWith("{")) {
                type = CLASS_NAME
                        .matcher(line)
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group();
            }
            lines.add(type + ": " + line.strip());
        }
        return lines;
    }
}
