package dev.chorda.benchmarks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The arrows of docs/architecture.md. It reads every module that has been built. The command, which may be built later, has its own test. */
class ArchitectureTest {
    private static final String[] CORE = {
        "dev.chorda", "dev.chorda.difference", "dev.chorda.spi", "dev.chorda.internal.."
    };
    private static JavaClasses all;

    @BeforeAll
    static void readEveryModule() throws IOException {
        try (Stream<Path> paths = Files.walk(Path.of(System.getProperty("chorda.root")), 4)) {
            all = new ClassFileImporter()
                    .importPaths(paths.filter(path -> path.endsWith("target/classes"))
                            .toList());
        }
    }

    private static String[] coreAnd(String... more) {
        return Stream.of(CORE, new String[] {"java..", "org.jspecify.."}, more)
                .flatMap(Arrays::stream)
                .toArray(String[]::new);
    }

    @Test
    void theCoreKnowsOnlyItselfAndEjml() {
        classes()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(coreAnd("org.ejml.."))
                .check(all);
    }

    @Test
    void theHipparchusAdapterKnowsOnlyTheCoreAndHipparchus() {
        classes()
                .that()
                .resideInAPackage("dev.chorda.hipparchus..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(coreAnd("dev.chorda.hipparchus..", "org.hipparchus.."))
                .check(all);
    }

    @Test
    void nothingOutsideTheCoreKnowsItsInternals() {
        noClasses()
                .that()
                .resideOutsideOfPackages(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.chorda.internal..")
                .check(all);
    }

    @Test
    void theInternalPackagesHaveNoCycle() {
        slices().matching("dev.chorda.internal.(**)").should().beFreeOfCycles().check(all);
    }

    @Test
    void noMethodKnowsASibling() {
        slices().matching("dev.chorda.internal.method.(*)..")
                .should()
                .notDependOnEachOther()
                .check(all);
    }

    /** The answer, the plans and the looks belong to the run, which a method reaches only by its claims. */
    @Test
    void noMethodReachesTheAnswer() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "dev.chorda.internal.method..",
                        "dev.chorda.internal.surrogate..",
                        "dev.chorda.internal.numerics..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "dev.chorda.internal.run..", "dev.chorda.internal.strategy..", "dev.chorda.internal.diagnosis")
                .orShould()
                .dependOnClassesThat()
                .haveSimpleName("Ledger")
                .check(all);
    }

    /** The order of a stream's sum is not specified, so its bits may differ between JVMs. */
    @Test
    void theCoreSumsInAFixedOrder() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .callMethod(DoubleStream.class, "sum")
                .orShould()
                .callMethod(DoubleStream.class, "average")
                .check(all);
    }

    @Test
    void publicClassesAreNotRecords() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..internal..", "dev.chorda.cli..", "dev.chorda.benchmarks..")
                .and()
                .haveModifier(JavaModifier.PUBLIC)
                .should()
                .beRecords()
                .check(all);
    }

    @Test
    void publicMethodsShowNoInternalType() {
        List<String> leaks = all.stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                        && !type.getPackageName().contains(".internal"))
                .filter(type -> !type.getPackageName().startsWith("dev.chorda.cli")) // The command is no library.
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC)
                        && unit.getDescriptor().contains("/internal/"))
                .map(Object::toString)
                .toList();
        assertEquals(List.of(), leaks);
    }
}
