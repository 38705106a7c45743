package io.aloha.chaos;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.aloha.server.thread.DaemonThreads;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The direction of every dependency between modules and packages. The operator has its own test.
 */
class ArchitectureTest {
  static {
    // Reading the libraries' classes too would take most of the time, and change no verdict.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
  }

  private static final Path ROOT = Path.of("..");
  private static final String PACKAGE_INFO = "package-info.java";
  private static final JavaClasses ALOHA =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains("/chaos/"))
          .importPackages("io.aloha");

  /** Each row has a package under {@code io.aloha}, and then all others that it may use. */
  @ParameterizedTest
  @CsvSource({
    "procedure, ''",
    "client, procedure",
    "cluster, ''",
    "store, cluster",
    "commands, cluster store procedure",
    "engine, cluster store procedure commands",
    "server, cluster store procedure commands engine",
    "crds, cluster",
    "tools, cluster store procedure commands engine server crds",
    "engine.message, cluster",
    "engine.host, cluster commands.transaction",
    "engine.link, cluster commands.transaction engine.message engine.host",
    "engine.partition, cluster store procedure commands engine.message",
    "engine.resharding, cluster store commands engine.message engine.partition",
    "engine.archive, cluster store commands engine.message engine.partition engine.resharding",
    "engine.execution, cluster store procedure commands engine.message engine.host engine.partition engine.resharding engine.archive",
    "engine.backend, cluster engine.message engine.host engine.link engine.partition engine.resharding engine.execution",
    "engine.frontend, cluster commands.transaction engine.message engine.host engine.link",
    "engine.epoch, cluster engine.message engine.host engine.link",
    "engine.manager, cluster commands.transaction engine.message engine.host engine.link engine.epoch",
    "engine.session, cluster store procedure commands"
  })
  void packageUsesOnlyWhatLiesBelowIt(String name, String below) {
    String[] allowed =
        Stream.of((name + " " + below).strip().split(" "))
            .map(ArchitectureTest::tree)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(tree(name))
        .should()
        .dependOnClassesThat(resideInAPackage("io.aloha..").and(resideOutsideOfPackages(allowed)))
        .check(ALOHA);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.aloha.(**)").should().beFreeOfCycles().check(ALOHA);
  }

  @Test
  void onlyTheVolumeKnowsChronicle() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.aloha.server.volume")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("net.openhft..")
        .check(ALOHA);
  }

  @Test
  void oneClassMakesTheThreadsOfTheServerAndTheTools() {
    noClasses()
        .that()
        .resideInAnyPackage(tree("server"), tree("tools"))
        .and()
        .doNotBelongToAnyOf(DaemonThreads.class)
        .should()
        .callConstructorWhere(target(owner(type(Thread.class))))
        .check(ALOHA);
  }

  @Test
  void noTwoClassesShareAName() throws IOException {
    Map<String, List<Path>> byName =
        sources().stream()
            .filter(file -> !file.endsWith(PACKAGE_INFO))
            .collect(Collectors.groupingBy(file -> file.getFileName().toString()));
    assertThat(byName)
        .containsKeys(
            "Replica.java", "ClusterReconciler.java", "AlohaClient.java", "BenchCommand.java");
    assertThat(byName.values().stream().filter(files -> files.size() > 1)).isEmpty();
  }

  @Test
  void everyPackageSaysWhatItIsFor() throws IOException {
    assertThat(
            sources().stream()
                .filter(file -> file.toString().contains("/src/main/java/io/aloha/"))
                .map(file -> file.resolveSibling(PACKAGE_INFO))
                .distinct())
        .isNotEmpty()
        .allMatch(Files::exists);
  }

  private static String tree(String name) {
    return "io.aloha." + name + "..";
  }

  /** Other modules may be building meanwhile, so it stays out of their output. */
  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    Files.walkFileTree(
        ROOT,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            boolean isSource =
                folder.toString().contains("/src")
                    || Files.exists(folder.resolve("pom.xml"))
                    || ROOT.equals(folder.getParent());
            return isSource ? FileVisitResult.CONTINUE : FileVisitResult.SKIP_SUBTREE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (file.toString().endsWith(".java")) {
              sources.add(file);
            }
            return FileVisitResult.CONTINUE;
          }
        });
    return sources;
  }
}
