package io.aloha.tools.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.HaltException;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.ObjectNames;
import io.aloha.server.security.ServerTrust;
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
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A loopback port that leads to a ready front end, and what a client needs to be let in there.
 *
 * @param authorities a file with the cluster's CAs, or null if its clients use no TLS
 * @param host the name that the front end's certificate has
 */
record ForwardedFrontEnd(
    Process forward, int port, String password, @Nullable Path authorities, String host)
    implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("Forwarding from \\S+:(\\d+) ->");

  static ForwardedFrontEnd open(TargetCluster target, boolean admin) throws IOException {
    String pod = readyPod(target);
    String password = readPassword(target, admin);
    AlohaCluster cluster = target.cluster();
    Path authorities = cluster.getSpec().security.clientTls ? saveAuthorities(target) : null;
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
      int port = Integer.parseInt(listening.group(1));
      return new ForwardedFrontEnd(
          forward, port, password, authorities, ObjectNames.clientHost(cluster));
    } catch (IOException | RuntimeException e) {
      forward.destroy();
      throw e;
    }
  }

  /** For a port that was opened with the administrator's password. */
  FrontEndEndpoint asAdministrator() {
    FrontEndEndpoint plain = FrontEndEndpoint.local(port).asAdmin(password);
    return authorities == null ? plain : plain.withTls(ServerTrust.of(authorities, host));
  }

  @Override
  public void close() {
    forward.destroy();
  }

  /** Leaves out the password. */
  @Override
  public String toString() {
    return host + " at port " + port;
  }

  private static String readyPod(TargetCluster target) {
    return target.pods().stream()
        .filter(
            found -> "frontend".equals(found.getMetadata().getLabels().get("aloha.io/component")))
        .filter(found -> Readiness.isPodReady(found) && !found.isMarkedForDeletion())
        .map(found -> found.getMetadata().getName())
        .findFirst()
        .orElseThrow(
            () ->
                new HaltException(
                    "no front end of " + target.name + " is ready; see 'kubectl aloha status'"));
  }

  /** Nodes too drop what an editor adds to a password made from a file. */
  private static String readPassword(TargetCluster target, boolean admin) {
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

  private static Path saveAuthorities(TargetCluster target) throws IOException {
    ConfigMap published =
        target.kubectl().get(ConfigMap.class, "configmap/" + ObjectNames.clientCa(target.name));
    Path file = Files.createTempFile("aloha-ca", ".crt");
    file.toFile().deleteOnExit();
    return Files.writeString(file, published.getData().getOrDefault("ca.crt", ""));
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
