package io.aloha.chaos.install;

import static io.aloha.chaos.install.Release.ROOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.chaos.process.Program;
import io.aloha.server.local.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code images/push} against a real registry on loopback. */
@Tag("programs")
class PushIT {
  private static final Path PUSH = ROOT.resolve("images/push");
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @Test
  void theManifestsNameImagesThatTheRegistryServes() throws IOException {
    Path base = folder.resolve("base.tar");
    Program.run(ROOT.resolve("chaos-tests/kube/image"), "busybox", base).succeeded();
    try (Ports ports = new Ports()) {
      String host = "127.0.0.1:" + ports.anyRun(1);
      Process registry = startRegistry(host);
      try {
        await()
            .atMost(Duration.ofMinutes(1))
            .ignoreExceptions()
            .until(() -> json(host, "").isObject());
        String said =
            push("--insecure", "--base=tar://base.tar", "--out", "my site", host + "/team")
                .succeeded();
        assertThat(said).contains("kubectl apply -k", "helm upgrade --install");
        Map.of("node", "aloha-server.jar", "operator", "quarkus-run.jar")
            .forEach((image, jar) -> assertPushed(host, image, "/opt/aloha/" + jar));
      } finally {
        registry.destroyForcibly().onExit().join();
      }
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
    Program push = push(arguments.split(" "));
    assertThat(push.exitCode()).isNotZero();
    assertThat(push.error()).hasLineCount(1).contains(problem);
  }

  private Program push(String... arguments) {
    List<String> command = Program.command(PUSH);
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("DOCKER_CONFIG", folder.toString());
    return Program.run(builder);
  }

  private Process startRegistry(String host) throws IOException {
    Path settings =
        Files.writeString(
            folder.resolve("registry.yaml"),
            "{version: 0.1, storage: {filesystem: {rootdirectory: '%s'}}, http: {addr: '%s'}}"
                .formatted(folder.resolve("registry"), host));
    return new ProcessBuilder("docker-registry", "serve", settings.toString())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("registry.log").toFile())
        .start();
  }

  private void assertPushed(String host, String image, String jar) {
    try {
      String name = "team/aloha-" + image;
      Path manifests = folder.resolve("my site/manifests");
      Matcher reference =
          Pattern.compile(Pattern.quote(host + "/" + name) + ":(\\S+)@(sha256:\\w+)\n")
              .matcher(Files.readString(manifests.resolve("operator.yaml")));
      assertThat(reference.find()).as("the manifest names %s", name).isTrue();
      assertThat(manifests.resolve("chart/values.yaml"))
          .content()
          .contains(image + ": " + reference.group());

      JsonNode manifest = json(host, name + "/manifests/" + reference.group(2));
      assertThat(json(host, name + "/manifests/" + reference.group(1))).isEqualTo(manifest);
      JsonNode config = json(host, name + "/blobs/" + manifest.at("/config/digest").asText());
      assertThat(config.at("/config/Entrypoint").toString()).contains(jar);
      JsonNode top = manifest.get("layers").get(manifest.get("layers").size() - 1);
      Path layer = folder.resolve("layer.tar.gz");
      try (InputStream blob = open(host, name + "/blobs/" + top.get("digest").asText())) {
        Files.copy(blob, layer, StandardCopyOption.REPLACE_EXISTING);
      }
      assertThat(Program.run("tar", "-tzf", layer).succeeded()).contains(jar.substring(1));
    } catch (IOException e) {
      throw new AssertionError("the registry does not serve " + image, e);
    }
  }

  private static JsonNode json(String host, String path) throws IOException {
    try (InputStream body = open(host, path)) {
      return JSON.readTree(body);
    }
  }

  private static InputStream open(String host, String path) throws IOException {
    URLConnection request =
        URI.create("http://" + host + "/v2/" + path).toURL().openConnection(Proxy.NO_PROXY);
    request.setRequestProperty("Accept", "application/vnd.docker.distribution.manifest.v2+json");
    return request.getInputStream();
  }
}
