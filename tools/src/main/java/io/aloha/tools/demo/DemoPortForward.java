package io.aloha.tools.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.client.FrontEndEndpoint;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A loopback port that leads to one front end's pod. It does not outlive that pod. */
record DemoPortForward(Process process, int port) {
  private static final Pattern LISTENING = Pattern.compile("Forwarding from \\S+:(\\d+) ->");
  private static final long OPEN_SECONDS = 30;

  /** Empty if the pod does not run yet. */
  static Optional<DemoPortForward> open(DemoKubectl kubectl, String pod) {
    Process process =
        kubectl.start(
            "port-forward", "--address=" + FrontEndEndpoint.LOOPBACK, "pod/" + pod, ":6379");
    CompletableFuture<String> firstLine = new CompletableFuture<>();
    DaemonThreads.start("port-forward-output", () -> drain(process.inputReader(UTF_8), firstLine));
    DaemonThreads.start(
        "port-forward-output", () -> drain(process.errorReader(UTF_8), new CompletableFuture<>()));
    Matcher listening =
        LISTENING.matcher(firstLine.completeOnTimeout("", OPEN_SECONDS, TimeUnit.SECONDS).join());
    if (!listening.find()) {
      DemoKubectl.end(process);
      return Optional.empty();
    }
    return Optional.of(new DemoPortForward(process, Integer.parseInt(listening.group(1))));
  }

  void close() {
    DemoKubectl.end(process);
  }

  /** kubectl prints a line for each connection, and would block on a full pipe. */
  private static void drain(BufferedReader lines, CompletableFuture<String> firstLine) {
    try (lines) {
      firstLine.complete(String.valueOf(lines.readLine()));
      lines.transferTo(Writer.nullWriter());
    } catch (IOException ended) {
      firstLine.complete("");
    }
  }
}
