package rebateadvisor.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

public class ArchitectureTest {
  public static final JavaClasses CLASSES =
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
  void theServiceHasAtMostTwelveTopLevelPackagesBesideItsTwoAddOns() {
    slices().matching("rebateadvisor.app.(*)..").should().beFreeOfCycles().check(CLASSES);
    assertThat(CLASSES.getPackage("rebateadvisor.app").getSubpackages())
        .filteredOn(each -> !List.of("gateway", "broker").contains(each.getRelativeName()))
        .hasSizeLessThanOrEqualTo(12);
  }

  @Test
  void onlyWhatStartsTheServiceKnowsTheGatewayAndTheEmbeddedBroker() {
    for (String addOn : List.of("rebateadvisor.app.gateway..", "rebateadvisor.app.broker..")) {
      noClasses()
          .that()
          .resideOutsideOfPackages(addOn, "rebateadvisor.app.cli..", "rebateadvisor.app.service")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(addOn)
          .check(CLASSES);
    }
  }

  /** A package that is new, or has moved, is free of Kafka until it is named here. */
  @Test
  void onlyTheNamedPackagesUseKafka() {
    assertThat(
            CLASSES.stream()
                .filter(
                    type ->
                        type.getDirectDependenciesFromSelf().stream()
                            .anyMatch(
                                used ->
                                    used.getTargetClass()
                                        .getPackageName()
                                        .matches("(org\\.apache\\.)?kafka\\b.*")))
                .map(type -> type.getPackageName().replace("rebateadvisor.app.", ""))
                .distinct())
        .containsExactlyInAnyOrder(
            "advice.stream",
            "broker",
            "cli",
            "cli.demo",
            "config",
            "eventtime.stream",
            "gateway.session",
            "input.topic",
            "kafka",
            "ledger.settle",
            "ledger.statement",
            "ledger.topic",
            "models.admin",
            "service",
            "service.backup");
  }

  @Test
  void noSimpleNameMeansTwoClasses() {
    List<String> topLevel =
        CLASSES.stream()
            .filter(JavaClass::isTopLevelClass)
            .map(JavaClass::getSimpleName)
            .filter(name -> !name.equals("package-info"))
            .toList();

    assertThat(topLevel).doesNotHaveDuplicates();
    assertThat(
            CLASSES.stream()
                .filter(type -> type.isMemberClass() && topLevel.contains(type.getSimpleName()))
                .map(JavaClass::getName))
        .as("only a released name may be that of a top-level class too")
        .containsExactly("rebateadvisor.solver.calibration.MarketCounter$Outcome");
  }
}
