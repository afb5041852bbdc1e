package org.sojourn.app;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ModuleRulesTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.sojourn");

    private static final String PLAIN = "java.. org.jspecify.. ";
    private static final String SERVICE = PLAIN
            + "javax.crypto.. jakarta.. io.quarkus.. io.vertx.. org.rocksdb.. io.micrometer.. org.eclipse.microprofile.. org.jboss.. com.fasterxml.jackson.. "
            + "org.apache.. org.sojourn.engine.. org.sojourn.feeds.. org.sojourn.schemas..";

    static Stream<Arguments> modules() {
        return Stream.of(
                Arguments.of("engine", PLAIN + "org.apache.commons.. org.snakeyaml.."),
                Arguments.of(
                        "feeds",
                        PLAIN
                                + "de.siegmar.. com.fasterxml.jackson.. org.dhatim.. javax.xml.. org.apache.commons.math3.. org.sojourn.engine.history.. org.sojourn.engine.input.."),
                Arguments.of(
                        "schemas", PLAIN + "org.apache.kafka.clients.. org.apache.kafka.common.. org.apache.avro.."),
                Arguments.of("ingest", SERVICE),
                Arguments.of("fitting", SERVICE),
                Arguments.of("estimand", SERVICE));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("modules")
    void aModuleUsesOnlyWhatItMay(String module, String allowed) {
        String own = "org.sojourn." + module + "..";
        ArchRuleDefinition.classes()
                .that()
                .resideInAPackage(own)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage((own + " " + allowed).split(" "))
                .check(SOURCE);
    }

    @Test
    void packagesHaveNoCycles() {
        SlicesRuleDefinition.slices()
                .matching("org.sojourn.(**)")
                .should()
                .beFreeOfCycles()
                .check(SOURCE);
    }
}
