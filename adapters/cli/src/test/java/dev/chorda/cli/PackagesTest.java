package dev.chorda.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

/** The command's arrows in docs/architecture.md. */
class PackagesTest {
    private static final JavaClasses COMMAND = new ClassFileImporter()
            .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void theyHaveNoCycle() {
        slices().matching("dev.chorda.cli.(*)..").should().beFreeOfCycles().check(COMMAND);
    }

    @Test
    void noneKnowsTheCoresInternals() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.chorda.internal..")
                .check(COMMAND);
    }
}
