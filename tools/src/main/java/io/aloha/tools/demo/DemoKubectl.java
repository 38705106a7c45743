package io.aloha.tools.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.HaltException;
import io.aloha.server.thread.DaemonThreads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Runs kubectl, without the environment's say in which cluster it reaches.
 *
 * @param command the program, and the flags that every call starts with
 */
record DemoKubectl(List<String> command) {
  /** Beyond the longest wait that kubectl itself is asked for. */
  private static final long LIMIT_SECONDS = DemoWait.LIMIT.toSeconds() + 30;

  record Result(boolean succeeded, String output, String error) {}

  DemoKubectl in(String namespace) {
    return new DemoKubectl(with("--namespace=" + namespace));
  }

  /** Gives the standard output, or throws with what kubectl said. */
  String run(String... arguments) {
    return feed("", arguments);
  }

  String feed(String input, String... arguments) {
    Result result = execute(input, arguments);
    if (!result.succeeded()) {
      throw failure(result, arguments);
    }
    return result.output();
  }

  Result attempt(String... arguments) {
    return execute("", arguments);
  }

  /** False only if something is known to be missing: a user may not be allowed to look. */
  boolean findsOperator() {
    String[] api = {"get", "--raw=/apis/aloha.io/v1alpha1", "--request-timeout=20s"};
    Result served = attempt(api);
    if (!served.succeeded() && !served.error().contains("NotFound")) {
      throw failure(served, api);
    }
    Result found =
        attempt(
            "get",
            "deployments",
            "--all-namespaces",
            "--selector=app.kubernetes.io/name=aloha-operator",
            "--output=name");
    return served.succeeded() && !(found.succeeded() && found.output().isEmpty());
  }

  Process start(String... arguments) {
    ProcessBuilder builder = new ProcessBuilder(with(arguments));
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.equals("KUBECONFIG") || name.startsWith("KUBERNETES_"));
    try {
      return builder.start();
    } catch (IOException e) {
      throw new HaltException(
          "cannot run " + command.get(0) + "; is it installed and on the PATH?");
    }
  }

  /** Ends a call, also where a script stands between this process and kubectl. */
  static void end(Process process) {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  /** Reads a stream to its end in the background. */
  static CompletableFuture<String> text(InputStream stream) {
    return CompletableFuture.supplyAsync(
        () -> {
          try (stream) {
            return new String(stream.readAllBytes(), UTF_8).strip();
          } catch (IOException ended) {
            return "";
          }
        },
        DaemonThreads.perTask("kubectl-output"));
  }

  private Result execute(String input, String... arguments) {
    Process process = start(arguments);
    CompletableFuture<String> output = text(process.getInputStream());
    CompletableFuture<String> error = text(process.getErrorStream());
    try (OutputStream stdin = process.getOutputStream()) {
      stdin.write(input.getBytes(UTF_8));
    } catch (IOException endedEarly) {
      return new Result(false, "", error.join());
    }
    if (process
        .onExit()
        .completeOnTimeout(process, LIMIT_SECONDS, TimeUnit.SECONDS)
        .join()
        .isAlive()) {
      end(process);
      return new Result(false, "", "it did not end in " + LIMIT_SECONDS + " s");
    }
    return new Result(process.exitValue() == 0, output.join(), error.join());
  }

  private List<String> with(String... arguments) {
    List<String> all = new ArrayList<>(command);
    all.addAll(List.of(arguments));
    return all;
  }

  private static HaltException failure(Result result, String... arguments) {
    String lastLine = result.error().lines().reduce("", (earlier, later) -> later);
    return new HaltException("'kubectl " + String.join(" ", arguments) + "' failed: " + lastLine);
  }
}
