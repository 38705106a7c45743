package io.aloha.operator;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class OperatorArchitectureTest {
  private static final JavaClasses OPERATOR =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.aloha.operator");

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.aloha.(**)").should().beFreeOfCycles().check(OPERATOR);
  }

  @Test
  void planningCannotReachTheApiServerOrTheClock() {
    noClasses()
        .that()
        .resideInAnyPackage("..plan..", "..desired..")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(KubernetesClient.class)
        .orShould()
        .callMethod(Instant.class, "now")
        .check(OPERATOR);
  }
}
