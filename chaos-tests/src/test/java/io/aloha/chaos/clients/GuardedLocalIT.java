package io.aloha.chaos.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.chaos.process.FinishedProgram;
import io.aloha.chaos.process.LocalClusterRun;
import io.aloha.client.AlohaClient;
import io.aloha.client.NotRunException;
import io.aloha.procedure.Bytes;
import io.aloha.tools.client.StatusReply;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code aloha local} with every guard on, from openssl's files, as each kind of client sees it.
 */
@Tag("programs")
class GuardedLocalIT {
  private static final String HOST = "127.0.0.2";
  private static final String PASSWORD = "open-sesame";
  private static final String ADMIN_PASSWORD = "open-barley";

  @TempDir private static Path folder;
  private static LocalClusterRun cluster;

  @BeforeAll
  static void start() throws IOException {
    certify("peers", "genrsa", "-traditional");
    certify("clients", "ecparam", "-genkey", "-name", "prime256v1");
    Files.writeString(file("password"), PASSWORD + "\n");
    Files.writeString(file("admin"), ADMIN_PASSWORD + "\n");
    cluster = new LocalClusterRun(file("cluster"), LocalClusterRun.ONE_COPY);
    cluster.launch(
        "--bind=" + HOST,
        "--peer-tls=" + file("peers"),
        "--client-tls=" + file("clients"),
        "--password-file=" + file("password"),
        "--admin-password-file=" + file("admin"));
    await()
        .atMost(ClientTestCluster.PATIENCE)
        .untilAsserted(() -> assertThat(cluster.output()).contains("is ready at " + HOST));
    assertThat(cli("MSET", "a", "1", "b", "2")).isEqualTo("OK\n");
  }

  @AfterAll
  static void stopAndFindNoSecretInTheLogs() throws IOException {
    cluster.close();
    assertThat(cluster.output()).doesNotContain(PASSWORD, ADMIN_PASSWORD);
    try (Stream<Path> logs = Files.list(cluster.data().resolve("logs"))) {
      assertThat(logs)
          .isNotEmpty()
          .allSatisfy(
              log ->
                  assertThat(log)
                      .content()
                      .doesNotContain(PASSWORD, ADMIN_PASSWORD, "PRIVATE KEY"));
    }
  }

  @Test
  void redisCliNeedsTlsAndTheRightUser() {
    assertThat(FinishedProgram.run("redis-cli", "-h", HOST, "-p", cluster.port(), "PING").output())
        .contains("speaks only TLS");
    assertThat(cli("FLUSHALL")).startsWith("NOPERM");
    assertThat(cli("--user", "admin", "--pass", ADMIN_PASSWORD, "CLIENT", "LIST"))
        .contains("user=admin");
  }

  @Test
  void redisCliStatShowsKeysAndMemory() throws IOException {
    Path shown = file("stat");
    // It would hold back its lines, since they go to no terminal.
    ProcessBuilder builder = redisCli("--stat", "-i", "0.1");
    builder.command().addAll(0, List.of("stdbuf", "-oL"));
    Process stat = builder.redirectOutput(shown.toFile()).start();
    try {
      await()
          .atMost(ClientTestCluster.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(shown)
                      .content()
                      .containsPattern(
                          "\n2 +\\d+\\.\\d\\d[KM] +[1-9]\\d* +0 +\\d+ \\(\\+1\\) +\\d+"));
    } finally {
      stat.destroyForcibly().onExit().join();
    }
  }

  @Test
  void backupNeedsTheAdministratorAndStatusDoesNot() throws IOException {
    String client = "--password-file=" + file("password");
    FinishedProgram refused = aloha("backup", "--to=" + file("backups"), trust(), client);
    assertThat(refused.error()).contains("give it with --admin-password-file");
    assertThat(refused.exitCode()).isNotZero();
    aloha("backup", "--to=" + file("backups"), trust(), "--admin-password-file=" + file("admin"))
        .succeeded();

    StatusReply status =
        StatusReply.parse(
            aloha("status", "--json", trust(), "--tls-name=bank.test", client).succeeded());
    assertThat(status.nodes()).hasSize(3).allMatch(node -> node.address().startsWith("127.0.0.1:"));
    InetAddress bound = InetAddress.getAllByName(HOST)[0];
    for (StatusReply.Node node : status.nodes()) {
      int peerPort = Integer.parseInt(node.address().replaceFirst(".*:", ""));
      assertThatThrownBy(() -> new Socket(bound, peerPort).close())
          .isInstanceOf(ConnectException.class);
    }
  }

  @Test
  void toolsSayWhatIsWrongWithTls() {
    assertThat(aloha("status").failedWithOneLine()).contains("give its CA with --tls-ca");
    assertThat(aloha("status", trust(), "--tls-name=other.test").failedWithOneLine())
        .contains("for another name");
    assertThat(aloha("status", "--tls-ca=" + file("peers/ca.crt")).failedWithOneLine())
        .contains("not from a trusted CA");
  }

  @Test
  void javaClientChecksTheCertificate() {
    String address = HOST + ":" + cluster.port();
    try (AlohaClient client =
        AlohaClient.builder(address)
            .tls(file("clients/ca.crt"))
            .passwordFrom(() -> PASSWORD)
            .timeout(ClientTestCluster.PATIENCE)
            .build()) {
      assertThat(client.blocking().getAll(List.of(Bytes.of("a"))))
          .isEqualTo(Map.of(Bytes.of("a"), Bytes.of("1")));
    }
    assertRefused(
        AlohaClient.builder(address).timeout(ClientTestCluster.PATIENCE), "speaks only TLS");
    assertRefused(
        AlohaClient.builder(address).tls(file("peers/ca.crt")).timeout(Duration.ofSeconds(1)),
        "cannot connect");
  }

  private static void assertRefused(AlohaClient.Builder builder, String reason) {
    try (AlohaClient client = builder.password(PASSWORD).build()) {
      assertThatThrownBy(client.blocking()::version)
          .isInstanceOf(NotRunException.class)
          .hasMessageContaining(reason);
    }
  }

  private static void certify(String name, String generator, String... options) throws IOException {
    Path key = Files.createDirectory(file(name)).resolve("tls.key");
    Path certificate = key.resolveSibling("tls.crt");
    List<String> generate = FinishedProgram.command("openssl", generator, "-out", key);
    generate.addAll(List.of(options));
    FinishedProgram.run(new ProcessBuilder(generate)).succeeded();
    String names = "subjectAltName=DNS:bank.test,IP:" + HOST;
    FinishedProgram.run(
            "openssl",
            "req",
            "-x509",
            "-key",
            key,
            "-subj",
            "/CN=" + name,
            "-addext",
            names,
            "-out",
            certificate)
        .succeeded();
    Files.copy(certificate, key.resolveSibling("ca.crt"));
  }

  private static ProcessBuilder redisCli(String... words) {
    List<String> command =
        FinishedProgram.command(
            "redis-cli",
            "-h",
            HOST,
            "-p",
            cluster.port(),
            "--tls",
            "--cacert",
            file("clients/ca.crt"));
    command.addAll(List.of(words));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("REDISCLI_AUTH", PASSWORD);
    return builder;
  }

  private static String cli(String... words) {
    return FinishedProgram.run(redisCli(words)).succeeded();
  }

  private static FinishedProgram aloha(String... words) {
    return FinishedProgram.aloha(
        Stream.concat(Stream.of(words), Stream.of("--host=" + HOST, "--port=" + cluster.port()))
            .toArray());
  }

  private static String trust() {
    return "--tls-ca=" + file("clients/ca.crt");
  }

  private static Path file(String name) {
    return folder.resolve(name);
  }
}
