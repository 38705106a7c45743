package io.aloha.chaos.install;

import static io.aloha.chaos.install.UnpackedRelease.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's links lead somewhere, and something runs each of the README's commands. */
class ManualIT {
  @Test
  void everyRelativeLinkAndAnchorResolves() throws IOException {
    List<Path> pages = new ArrayList<>(topics());
    pages.add(ROOT.resolve("README.md"));
    pages.add(ROOT.resolve("chaos-tests/kube/README.md"));
    assertThat(pages.stream().flatMap(ManualIT::brokenLinks)).isEmpty();
  }

  @Test
  void brokenLinksAreFound(@TempDir Path folder) throws IOException {
    Path page =
        Files.writeString(
            folder.resolve("page.md"),
            """
            # The `a.b` field
            | [good](#the-ab-field) | [no anchor](page.md#gone) | ![no file](gone.svg) |
            `[not a link](code.md)`
            """);
    assertThat(brokenLinks(page)).containsExactly("page.md: page.md#gone", "page.md: gone.svg");
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    assertThat(ManualPage.readme().links)
        .containsAll(topics().stream().map(page -> ROOT.relativize(page).toString()).toList());
  }

  /**
   * ReadmeIT and QuickStart take their commands from the README. The rest are too slow to repeat.
   */
  @Test
  void everyCommandOfTheReadmeIsRunSomewhere() throws IOException {
    ManualPage readme = ManualPage.readme();
    assertThat(readme.commands).containsOnlyKeys("run-it", "run-it-on-kubernetes", "test-it");
    assertThat(readme.commandsUnder("run-it").get(0)).isEqualTo("./aloha demo");
    assertThat(ROOT.resolve("chaos-tests/src/test/java/io/aloha/chaos/process/DemoIT.java"))
        .content()
        .contains("\"aloha\", \"demo\")");

    String ci = Files.readString(ROOT.resolve(".ci/run"));
    List<String> onKubernetes = readme.commandsUnder("run-it-on-kubernetes");
    assertThat(onKubernetes).hasSize(3);
    assertThat(ci).contains(onKubernetes.get(0));
    assertThat(readme.commandsUnder("test-it")).hasSize(3).endsWith(".ci/run", ".ci/run --all");
    assertThat(ci).contains("1:--all)");
    assertThat(ci.replace("mvn -B clean ", "mvn ").lines())
        .contains(readme.commandsUnder("test-it").get(0));
  }

  private static List<Path> topics() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
      return files.filter(file -> file.toString().endsWith(".md")).toList();
    }
  }

  private static Stream<String> brokenLinks(Path page) {
    return new ManualPage(page)
        .links.stream()
            .filter(link -> !resolves(page, URI.create(link)))
            .map(link -> page.getFileName() + ": " + link);
  }

  private static boolean resolves(Path page, URI link) {
    if (link.isAbsolute()) {
      return true;
    }
    Path target = link.getPath().isEmpty() ? page : page.resolveSibling(link.getPath());
    return Files.exists(target)
        && (link.getFragment() == null
            || new ManualPage(target).anchors.contains(link.getFragment()));
  }
}
