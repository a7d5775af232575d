package rebateadvisor.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("rebateadvisor");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("rebateadvisor.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theSolverKnowsNoFilesJsonKafkaOrClock() {
    noClasses()
        .that()
        .resideInAPackage("rebateadvisor.solver..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "rebateadvisor.precompute..",
            "rebateadvisor.app..",
            "java.nio.file..",
            "com.fasterxml..",
            "org.apache.kafka..")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CLASSES);
  }

  @Test
  void precomputeKnowsNoService() {
    noClasses()
        .that()
        .resideInAPackage("rebateadvisor.precompute..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("rebateadvisor.app..", "org.apache.kafka..")
        .check(CLASSES);
  }

  @Test
  void rulesKnowNoKafka() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "rebateadvisor.app.advice..",
            "rebateadvisor.app.catalog..",
            "rebateadvisor.app.alert..",
            "rebateadvisor.app.books..",
            "rebateadvisor.app.drift..",
            "rebateadvisor.app.ledger..",
            "rebateadvisor.app.models..",
            "rebateadvisor.app.order..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.kafka..")
        .check(CLASSES);
  }
}
