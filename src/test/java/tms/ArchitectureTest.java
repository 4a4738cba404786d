package tms;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("tms");

    /** The packages from the bottom up. Each may use only those before it, and a subpackage counts as its parent. */
    private static final List<String> CORE =
            List.of("protocol", "air", "position", "strings", "system", "message", "link", "station", "sharing");

    private static final List<String> SHARED = List.of("terminal", "store", "request", "option");
    private static final List<String> FEATURES = List.of(
            "contacts",
            "page",
            "decode",
            "locate",
            "rehearsal",
            "history",
            "config",
            "outbox",
            "alarm",
            "send",
            "sender",
            "health",
            "http",
            "listen",
            "ask",
            "chat");
    private static final List<String> ENTRY = List.of("cli");

    @Test
    void packagesUseOnlyThoseBelowThem() {
        List<String> order = new ArrayList<>(CORE);
        order.addAll(SHARED);
        order.addAll(FEATURES);
        order.addAll(ENTRY);
        var layers = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture();
        for (String name : order) {
            layers = layers.layer(name).definedBy("tms." + name + "..");
        }
        layers = layers.whereLayer(order.get(0)).mayNotAccessAnyLayer();
        for (int i = 1; i < order.size(); i++) {
            layers = layers.whereLayer(order.get(i))
                    .mayOnlyAccessLayers(order.subList(0, i).toArray(String[]::new));
        }
        layers.check(CLASSES);
    }

    @Test
    void noPackagesOrSubpackagesFormACircle() {
        slices().matching("tms.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void onlyTheCommandLinePrints() {
        noClasses()
                .that()
                .resideOutsideOfPackage("tms.cli..")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .check(CLASSES);
    }

    @Test
    void eachFolderSaysWhatItIsFor() throws IOException {
        for (Path file : sources()) {
            assertThat(file.resolveSibling("package-info.java")).exists();
        }
    }

    @Test
    void oneClassWritesTheStatusOfAText() throws IOException {
        Pattern writesStatus = Pattern.compile("UPDATE texts SET ((?!WHERE)[^;])*\\bstatus =");
        List<String> writers = new ArrayList<>();
        for (Path file : sources()) {
            if (writesStatus.matcher(Files.readString(file)).find()) {
                writers.add(file.getFileName().toString());
            }
        }
        assertThat(writers).containsExactly("TextTable.java");
    }

    private static List<Path> sources() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            return files.filter(Files::isRegularFile).toList();
        }
    }
}
