package org.rankfit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the layers of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("org.rankfit");

    private static final String[] PUBLIC = {
        "org.rankfit",
        "org.rankfit.device",
        "org.rankfit.io",
        "org.rankfit.sweep",
        "org.rankfit.theory",
        "org.rankfit.spark"
    };
    private static final String[] BACKENDS = {
        "..internal.cuda..", "..internal.cpu..", "..internal.ejml..", "..internal.host.."
    };

    @Test
    void packagesFormNoCycle() {
        // A bridge names the public classes whose package installs its other side.
        slices().matching("org.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        JavaClass.Predicates.resideInAPackage("..internal.bridge"),
                        JavaClass.Predicates.resideInAnyPackage(PUBLIC))
                .check(CLASSES);
    }

    @Test
    void backendsKnowOnlyTheSeam() {
        noClasses()
                .that()
                .resideInAnyPackage(BACKENDS)
                .or()
                .resideInAPackage("..internal.seam")
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("org.rankfit..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(BACKENDS))
                        .and(JavaClass.Predicates.resideOutsideOfPackages("..internal.seam", "..internal.base")))
                .check(CLASSES);
    }

    @Test
    void estimatorsKnowNoBackend() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..internal.estimate",
                        "..internal.summary",
                        "..internal.fit",
                        "..internal.rank",
                        "..internal.identify",
                        "..internal.dynamics",
                        "..internal.sweep")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(BACKENDS)
                .check(CLASSES);
    }

    @Test
    void onlyTheOuterInternalPackagesUseThePublicApi() {
        noClasses()
                .that()
                .resideInAPackage("org.rankfit.internal..")
                .and()
                .resideOutsideOfPackages("..bridge", "..cli", "..data", "..paper", "..report", "..spark..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(PUBLIC)
                .check(CLASSES);
    }

    @Test
    void eachLibraryStaysInItsPackage() {
        confine("jcuda..", "..internal.cuda");
        confine("com.sun.jna..", "..internal.cpu");
        confine("jdk.incubator..", "..internal.cpu.lanes");
        confine("tools.jackson..", "org.rankfit.internal.io");
        confine("picocli..", "..internal.cli", "..internal.spark");
        confine("org.jfree..", "..internal.plot");
        confine("org.apache.spark..", "org.rankfit..spark..");
    }

    @Test
    void theLibraryNeitherPrintsNorExits() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..cli", "..internal.spark")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(CLASSES);
    }

    @Test
    void publicSignaturesShowNoForeignType() {
        List<String> leaks = new ArrayList<>();
        for (JavaClass type : CLASSES.that(JavaClass.Predicates.resideInAnyPackage(PUBLIC))) {
            // Spark's entry points take Spark's types, and load only beside it.
            if (!type.getPackageName().endsWith("spark") && isVisible(type.reflect())) {
                signatures(type.reflect())
                        .filter(text ->
                                text.matches(".*(org\\.rankfit\\.internal|org\\.ejml|jcuda|com\\.sun\\.jna|jackson).*"))
                        .forEach(leaks::add);
            }
        }
        assertEquals(
                List.of(
                        "public org.ejml.data.DMatrixRMaj org.rankfit.Matrix.toEjml()",
                        "public static org.rankfit.Matrix org.rankfit.Matrix.fromEjml(org.ejml.data.DMatrixRMaj)"),
                leaks.stream().sorted().toList());
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static Stream<String> signatures(Class<?> type) {
        return Stream.of(
                        Arrays.stream(type.getMethods()).map(method -> method.toGenericString()),
                        Arrays.stream(type.getConstructors()).map(constructor -> constructor.toGenericString()),
                        Arrays.stream(type.getFields()).map(field -> field.toGenericString()),
                        Arrays.stream(type.getGenericInterfaces()).map(Type::getTypeName),
                        Stream.ofNullable(type.getGenericSuperclass()).map(Type::getTypeName))
                .flatMap(part -> part);
    }

    private static void confine(String library, String... homes) {
        noClasses()
                .that()
                .resideOutsideOfPackages(homes)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CLASSES);
    }
}
