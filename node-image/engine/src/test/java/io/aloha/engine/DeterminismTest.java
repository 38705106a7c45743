package io.aloha.engine;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * The simulator can stand in for the world only while these modules reach nothing by themselves.
 */
class DeterminismTest {
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(
              "io.aloha.cluster", "io.aloha.store", "io.aloha.commands", "io.aloha.engine");

  @Test
  void engineHasNoFilesSocketsOrThreads() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.nio.channels..", "java.util.concurrent..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(io\\.(File|RandomAccess).*|net\\..*Socket.*|lang\\.(Thread|Process).*)")
        .check(ENGINE);
  }

  @Test
  void onlyTheLoaderOfProceduresUsesStreams() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.aloha.commands.procedure..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.(net\\..*|io\\..*(Stream|Reader|Writer))")
        .check(ENGINE);
  }

  @Test
  void timeAndRandomnessAreHandedIn() {
    noClasses()
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(Math.class, "random")
        .orShould()
        .callConstructor(Random.class)
        .orShould()
        .callConstructor(SplittableRandom.class)
        .check(ENGINE);
  }
}
