package io.aloha.tools.plugin;

import io.aloha.cluster.HaltException;
import io.aloha.tools.client.FrontEndEndpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs redis-cli through a forwarded port. The password never shows on a command line. */
@Command(name = "cli", description = "Opens redis-cli on the cluster, with its password.")
final class RedisCliCommand implements Callable<Integer> {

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
    try (ForwardedFrontEnd frontEnd = ForwardedFrontEnd.open(target, admin)) {
      List<String> options = new ArrayList<>(tlsOptions(frontEnd.authorities()));
      if (admin) {
        options.addAll(List.of("--user", "admin"));
      }
      return redisCli(Integer.toString(frontEnd.port()), options, frontEnd.password());
    }
  }

  private static List<String> tlsOptions(@Nullable Path authorities) {
    if (authorities == null) {
      return List.of();
    }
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
}
