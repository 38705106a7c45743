package io.aloha.chaos.install;

import static io.aloha.chaos.install.UnpackedRelease.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.aloha.chaos.process.FinishedProgram;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * {@code packaging/images/push} against a real registry on loopback. It runs alone, as its build
 * writes to the folders that other tests run from.
 */
@Tag("programs")
@Isolated
class PushIT {
  private static final Path PUSH = ROOT.resolve("packaging/images/push");

  @TempDir Path folder;

  @Test
  void theManifestsNameImagesThatTheRegistryServes() throws IOException, GeneralSecurityException {
    Path base = folder.resolve("base.tar");
    FinishedProgram.run(ROOT.resolve("chaos-tests/kube/image"), "busybox", base).succeeded();
    try (ImageRegistry registry = new ImageRegistry(folder.resolve("registry"))) {
      registry.logIn(folder);
      String said =
          push("--insecure", "--base=tar://base.tar", "--out", "my site", registry.host + "/team")
              .succeeded();
      assertThat(said).contains("kubectl apply -k", "helm upgrade --install");
      assertPushed(registry, "node", "/opt/aloha/aloha-server.jar");
      assertPushed(registry, "operator", "/opt/aloha/quarkus-run.jar");
    }
    assertThat(folder.resolve("my site/crds/kustomization.yaml")).exists();
  }

  /** Each of these ends before anything is built or sent. */
  @ParameterizedTest
  @CsvSource({
    "--insecure, give the repository",
    "http://127.0.0.1:1/team, no scheme",
    "127.0.0.1:1/Team, lower case",
    "127.0.0.1:1 --architecture=z80, z80",
    "127.0.0.1:1 --out, --out needs a value",
    "127.0.0.1:1 --out .., not an empty folder",
    "127.0.0.1:1 --tag, no option"
  })
  void aWrongCommandLineIsNamed(String arguments, String problem) {
    FinishedProgram push = push(arguments.split(" "));
    assertThat(push.exitCode()).isNotZero();
    assertThat(push.error()).hasLineCount(1).contains(problem);
  }

  private FinishedProgram push(String... arguments) {
    List<String> command = FinishedProgram.command(PUSH);
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("DOCKER_CONFIG", folder.toString());
    return FinishedProgram.run(builder);
  }

  private void assertPushed(ImageRegistry registry, String image, String jar) throws IOException {
    String name = "team/aloha-" + image;
    Path manifests = folder.resolve("my site/manifests");
    Matcher reference =
        Pattern.compile(Pattern.quote(registry.host + "/" + name) + ":(\\S+)@(sha256:\\w+)\n")
            .matcher(Files.readString(manifests.resolve("operator.yaml")));
    assertThat(reference.find()).as("the manifest names %s", name).isTrue();
    assertThat(manifests.resolve("chart/values.yaml"))
        .content()
        .contains(image + ": " + reference.group());

    JsonNode manifest = registry.json(name + "/manifests/" + reference.group(2));
    assertThat(registry.json(name + "/manifests/" + reference.group(1))).isEqualTo(manifest);
    JsonNode config = registry.json(name + "/blobs/" + manifest.at("/config/digest").asText());
    assertThat(config.at("/config/Entrypoint").toString()).contains(jar);
    JsonNode top = manifest.get("layers").get(manifest.get("layers").size() - 1);
    Path layer = folder.resolve("layer.tar.gz");
    try (InputStream blob = registry.open(name + "/blobs/" + top.get("digest").asText())) {
      Files.copy(blob, layer, StandardCopyOption.REPLACE_EXISTING);
    }
    assertThat(FinishedProgram.run("tar", "-tzf", layer).succeeded()).contains(jar.substring(1));
  }
}
