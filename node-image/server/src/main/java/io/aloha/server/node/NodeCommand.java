package io.aloha.server.node;

import io.aloha.cluster.HaltException;
import io.aloha.server.log.ConsoleLog;
import io.aloha.server.log.LogFormat;
import io.aloha.server.thread.DaemonThreads;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one node until it fails or is told to end. */
@Command(
    name = "node",
    description = "Runs one node, as a pod or 'aloha local' does.",
    sortOptions = false)
public final class NodeCommand implements Callable<Integer> {
  private static final int FAILED = 1;

  /** Ctrl-C reaches a local cluster's nodes just before their launcher closes their input. */
  private static final long LAUNCHER_LAG_MILLIS = 200;

  private final CompletableFuture<Boolean> inputEnded = new CompletableFuture<>();

  @Mixin private final NodeFlags flags = new NodeFlags();

  @Option(names = "--exit-with-stdin", description = "End when standard input closes.")
  private boolean exitWithStdin;

  @Override
  public Integer call() {
    NodeOptions options = flags.options();
    LogFormat.checkChoice();
    ConsoleLog.captureStandardStreams();
    NodeGroup group = new NodeGroup(ConsoleLog::print);
    // Most likely an OutOfMemoryError, after which an orderly shutdown cannot be counted on.
    Thread.setDefaultUncaughtExceptionHandler(NodeCommand::crash);
    DaemonThreads.atExit(() -> group.closeAtExit(!isClusterEnding()));
    if (exitWithStdin) {
      DaemonThreads.start("stdin", this::exitAtEndOfInput);
    }
    try {
      group.start(List.of(options), ThreadBudget.chosen());
      HeapTrimmer.start();
      ConsoleLog.print(LogFormat.chosen().exitMessage(options.name(), group.failure().join()));
    } catch (HaltException e) {
      ConsoleLog.print(
          LogFormat.chosen().exitMessage(options.name(), String.valueOf(e.getMessage())));
    }
    return FAILED;
  }

  private static void crash(Thread thread, Throwable cause) {
    try {
      ConsoleLog.log("ERROR", "aloha", "thread " + thread.getName() + " failed", cause);
    } finally {
      Runtime.getRuntime().halt(FAILED);
    }
  }

  private boolean isClusterEnding() {
    return exitWithStdin
        && inputEnded.completeOnTimeout(false, LAUNCHER_LAG_MILLIS, TimeUnit.MILLISECONDS).join();
  }

  private void exitAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      ConsoleLog.log("WARN", "aloha", "standard input broke: " + e.getMessage(), null);
    }
    inputEnded.complete(true);
    System.exit(0);
  }
}
