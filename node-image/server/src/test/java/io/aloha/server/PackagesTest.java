package io.aloha.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class PackagesTest {
  static {
    // Reading the libraries' classes too would take most of the time, and change no verdict.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
  }

  private static final JavaClasses SERVER =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.aloha.server");

  @Test
  void packagesFormNoCycles() {
    slices().matching("io.aloha.server.(**)").should().beFreeOfCycles().check(SERVER);
  }

  @Test
  void onlyTheVolumeKnowsChronicle() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.aloha.server.volume")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("net.openhft..")
        .check(SERVER);
  }
}
