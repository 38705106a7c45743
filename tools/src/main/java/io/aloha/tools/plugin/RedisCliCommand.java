package io.aloha.tools.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.HaltException;
import io.aloha.crds.ObjectNames;
import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.client.FrontEndEndpoint;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs redis-cli through a forwarded port. The password never shows on a command line. */
@Command(name = "cli", description = "Opens redis-cli on the cluster, with its password.")
final class RedisCliCommand implements Callable<Integer> {
  private static final Pattern LISTENING = Pattern.compile("Forwarding from \\S+:(\\d+) ->");
  private static final Path SYSTEM_ROOTS = Path.of("/etc/ssl/certs");

  @Mixin private final TargetCluster target = new TargetCluster();

  @Option(names = "--admin", description = "Log in as the administrator, as FLUSHALL needs.")
  private boolean admin;

  @Parameters(
      index = "1..*",
      paramLabel = "ARGUMENT",
      description =
          "For redis-cli, such as a command. Put -- before any that starts with a hyphen.")
  private List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    String pod =
        target.pods().stream()
            .filter(
                found ->
                    "frontend".equals(found.getMetadata().getLabels().get("aloha.io/component")))
            .filter(found -> Readiness.isPodReady(found) && !found.isMarkedForDeletion())
            .map(found -> found.getMetadata().getName())
            .findFirst()
            .orElseThrow(
                () ->
                    new HaltException(
                        "no front end of "
                            + target.name
                            + " is ready; see 'kubectl aloha status'"));
    String password = password();
    Path authorities = Files.createTempFile("aloha-ca", ".crt");
    authorities.toFile().deleteOnExit();
    List<String> options = new ArrayList<>(tls(authorities));
    if (admin) {
      options.addAll(List.of("--user", "admin"));
    }
    Process forward =
        target
            .kubectl()
            .start("port-forward", "--address=" + FrontEndEndpoint.LOOPBACK, "pod/" + pod, ":6379");
    try {
      BufferedReader lines = forward.inputReader(UTF_8);
      Matcher listening = LISTENING.matcher(String.valueOf(lines.readLine()));
      if (!listening.find()) {
        throw new HaltException("no port can be forwarded to " + pod + ", for the reason above");
      }
      drain(lines);
      return redisCli(listening.group(1), options, password);
    } finally {
      forward.destroy();
    }
  }

  /** Nodes too drop what an editor adds to a password made from a file. */
  private String password() {
    Secret secret =
        target
            .kubectl()
            .get(
                Secret.class,
                "secret/"
                    + (admin
                        ? ObjectNames.adminSecret(target.name)
                        : ObjectNames.passwordSecret(target.name)));
    return new String(
            Base64.getDecoder().decode(secret.getData().getOrDefault("password", "")), UTF_8)
        .replaceFirst("\\A\\x{FEFF}", "")
        .replaceFirst("\r?\n\\z", "");
  }

  /** Writes the cluster's CAs to that file, if clients need them, and gives redis-cli's options. */
  private List<String> tls(Path authorities) throws IOException {
    if (!target.cluster().getSpec().security.clientTls) {
      return List.of();
    }
    ConfigMap published =
        target.kubectl().get(ConfigMap.class, "configmap/" + ObjectNames.clientCa(target.name));
    Files.writeString(authorities, published.getData().getOrDefault("ca.crt", ""));
    List<String> options = new ArrayList<>(List.of("--tls", "--cacert", authorities.toString()));
    // Of a public CA only an intermediate is published, and OpenSSL insists on a root.
    if (Files.isDirectory(SYSTEM_ROOTS)) {
      options.addAll(List.of("--cacertdir", SYSTEM_ROOTS.toString()));
    }
    return options;
  }

  private int redisCli(String port, List<String> options, String password) {
    List<String> command =
        new ArrayList<>(List.of("redis-cli", "-h", FrontEndEndpoint.LOOPBACK, "-p", port));
    command.addAll(options);
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
    builder.environment().put("REDISCLI_AUTH", password);
    try {
      return builder.start().onExit().join().exitValue();
    } catch (IOException e) {
      throw new HaltException(
          "cannot run redis-cli; install it (on Debian, the package redis-tools)");
    }
  }

  /** kubectl prints a line for each connection, and would block on a full pipe. */
  private static void drain(BufferedReader lines) {
    DaemonThreads.start(
        "port-forward-output",
        () -> {
          try {
            lines.transferTo(Writer.nullWriter());
          } catch (IOException ended) {
            // The forward is over.
          }
        });
  }
}
