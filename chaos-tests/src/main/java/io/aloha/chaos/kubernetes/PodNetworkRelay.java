package io.aloha.chaos.kubernetes;

import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A loopback port that leads to port 6379 of a pod or a Service. Unlike a forwarded port, it takes
 * a Service's own routes, and outlives the pods behind it.
 */
final class PodNetworkRelay implements LocalPort {
  private final Path folder;
  private final List<Process> processes = new ArrayList<>();
  private final int port;

  PodNetworkRelay(String ip) {
    this(new LocalKubeScripts(Path.of(System.getProperty("aloha.root", "."))), ip);
  }

  PodNetworkRelay(LocalKubeScripts kube, String ip) {
    try (ReservedPorts ports = new ReservedPorts()) {
      port = ports.anyRun(1);
      folder = Files.createTempDirectory("aloha-relay");
      Path socket = folder.resolve("socket");
      listen(
          kube.inside(
              "socat",
              "-d",
              "-d",
              "UNIX-LISTEN:" + socket + ",fork",
              "TCP:" + ip + ":6379,nodelay,connect-timeout=2"));
      listen(
          List.of(
              "socat",
              "-d",
              "-d",
              "TCP-LISTEN:"
                  + port
                  + ",bind="
                  + FrontEndEndpoint.LOOPBACK
                  + ",fork,reuseaddr,nodelay",
              "UNIX-CONNECT:" + socket));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (RuntimeException e) {
      processes.forEach(Process::destroyForcibly);
      throw e;
    }
  }

  @Override
  public int port() {
    return port;
  }

  FrontEndEndpoint endpoint(String password) {
    return new FrontEndEndpoint(FrontEndEndpoint.LOOPBACK, port, password);
  }

  @Override
  public void close() {
    for (Process process : processes) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
    try {
      for (String file : List.of("socket", "0.log", "1.log", "")) {
        Files.deleteIfExists(folder.resolve(file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void listen(List<String> command) throws IOException {
    Path log = folder.resolve(processes.size() + ".log");
    processes.add(
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start());
    ApiPolling.until("socat to listen", () -> isListening(log));
  }

  private boolean isListening(Path log) {
    try {
      String said = Files.readString(log);
      if (!processes.stream().allMatch(Process::isAlive)) {
        throw new IllegalStateException("a relay into the cluster did not start: " + said);
      }
      return said.contains("listening on");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
