package tms;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("tms");

    @Test
    void packagesUseOnlyThoseBelowThem() {
        var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String name : List.of("protocol", "air", "capture", "link", "station", "sharing", "paging", "cli")) {
            layers = layers.layer(name).definedBy("tms." + name + "..");
        }
        layers.whereLayer("protocol")
                .mayNotAccessAnyLayer()
                .whereLayer("paging")
                .mayNotAccessAnyLayer()
                .whereLayer("air")
                .mayOnlyAccessLayers("protocol")
                .whereLayer("capture")
                .mayOnlyAccessLayers("air", "protocol")
                .whereLayer("link")
                .mayOnlyAccessLayers("protocol")
                .whereLayer("station")
                .mayOnlyAccessLayers("link", "protocol")
                .whereLayer("sharing")
                .mayOnlyAccessLayers("station", "link", "protocol")
                .check(CLASSES);
    }

    @Test
    void onlyTheCommandLinePrints() {
        noClasses()
                .that()
                .resideOutsideOfPackage("tms.cli..")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .check(CLASSES);
    }
}
