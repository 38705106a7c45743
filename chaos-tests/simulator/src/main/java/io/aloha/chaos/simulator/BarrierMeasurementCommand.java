package io.aloha.chaos.simulator;

import io.aloha.chaos.simulator.world.Latencies;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints what an epoch costs for each number of front ends, with and without a tree. */
@Command(
    name = "simulate barrier",
    description = "Measures the epoch switch in simulated time.",
    showDefaultValues = true)
public final class BarrierMeasurementCommand implements Callable<Integer> {
  @Option(
      names = "--front-ends",
      split = ",",
      paramLabel = "COUNT",
      description = "The sizes to try.")
  private List<Integer> sizes = List.of(2, 10, 40, 80, 160, 320, 640);

  @Option(
      names = "--fan-outs",
      split = ",",
      paramLabel = "COUNT",
      description = "The trees to try; 0 is none.")
  private List<Integer> fanOuts = List.of(0, 32);

  @Option(names = "--network-micros", paramLabel = "N", description = "The mean delay of one hop.")
  private long networkMicros = 100;

  @Option(
      names = "--frame-micros",
      paramLabel = "N",
      description = "A node's work to send or receive one message.")
  private long frameMicros = 10;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(new CommandLine(new BarrierMeasurementCommand()).execute(args));
  }

  @Override
  public Integer call() {
    if (Collections.min(sizes) < 1
        || Collections.min(fanOuts) < 0
        || networkMicros < 1
        || frameMicros < 0) {
      System.err.println(
          "--front-ends and --network-micros must be at least 1, and the others at least 0");
      return CommandLine.ExitCode.USAGE;
    }
    Latencies latencies =
        new Latencies(
            networkMicros,
            Latencies.STEADY.diskMicros(),
            Latencies.STEADY.storeMicros(),
            0,
            0,
            frameMicros);
    System.out.println(
        "| Front ends | Fan-out | Messages an epoch | Of the epoch manager | Switch, ms | Write, ms |");
    System.out.println("|---:|---:|---:|---:|---:|---:|");
    for (int size : sizes) {
      for (int fanOut : fanOuts) {
        if (fanOut < size) {
          EpochCost cost = EpochCost.measure(size, fanOut, latencies);
          System.out.printf(
              Locale.ROOT,
              "| %d | %s | %.0f | %.0f | %.2f | %.2f |%n",
              size,
              fanOut == 0 ? "none" : fanOut,
              cost.messages(),
              cost.managerMessages(),
              cost.switchMicros() / 1e3,
              cost.writeMicros() / 1e3);
        }
      }
    }
    return CommandLine.ExitCode.OK;
  }
}
