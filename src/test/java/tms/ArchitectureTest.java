package tms;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import tms.cli.command.Command;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("tms");

    /** Each package, and those that it may use. */
    private static final String ARROWS = """
            protocol
            strings   protocol
            system    strings
            air       protocol
            position  protocol
            capture   position air protocol system strings
            message   air protocol strings
            paging    system strings
            http      system strings
            alarm     http message protocol strings
            link      position air protocol system strings
            station   link position protocol system strings
            outbox    sharing station link message protocol system strings
            sharing   station link protocol system strings
            delivery  sharing outbox station link message position protocol system strings
            service   sharing outbox station link message position protocol system strings
            doctor    delivery sharing outbox station link protocol system strings
            cli       doctor service outbox delivery sharing station link alarm http paging message capture position air protocol system strings
            """;

    @Test
    void packagesUseOnlyThoseBelowThem() {
        var layers = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture();
        List<String[]> rows = ARROWS.lines().map(line -> line.split(" +")).toList();
        for (String[] row : rows) {
            layers = layers.layer(row[0]).definedBy("tms." + row[0] + "..");
        }
        for (String[] row : rows) {
            layers = row.length == 1
                    ? layers.whereLayer(row[0]).mayNotAccessAnyLayer()
                    : layers.whereLayer(row[0]).mayOnlyAccessLayers(Arrays.copyOfRange(row, 1, row.length));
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
    void theCommandsHaveTheirPackageToThemselves() {
        assertThat(CLASSES.getPackage("tms.cli.command").getClasses())
                .filteredOn(type -> type.isTopLevelClass()
                        && !type.isArray()
                        && !type.getSimpleName().equals("package-info"))
                .allMatch(type -> type.isAssignableTo(Command.class));
    }
}
