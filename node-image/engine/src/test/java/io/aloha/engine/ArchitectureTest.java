package io.aloha.engine;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.aloha.engine");

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.aloha.engine.(*)..").should().beFreeOfCycles().check(ENGINE);
  }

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
        .resideOutsideOfPackage("..procedures..")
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
