package io.aloha.chaos.simulator;

import io.aloha.chaos.simulator.world.SimulationTrace;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a range of seeds, and exits with 1 if any fails. */
@Command(
    name = "simulate",
    description = "Runs ALOHA's engine under simulated faults.",
    showDefaultValues = true)
public final class SimulateCommand implements Callable<Integer> {
  /** The seeds from 1 that every build runs. */
  public static final int DEFAULT_SEEDS = 500;

  private static final int FAILURES_SHOWN = 5;
  private static final int PROGRESS_EVERY = 1_000;

  @Option(names = "--first", paramLabel = "SEED", description = "The first seed.")
  private long first = 1;

  @Option(names = "--seeds", paramLabel = "COUNT", description = "How many seeds to run.")
  private int seeds = DEFAULT_SEEDS;

  @Option(names = "--trace", paramLabel = "DETAIL", description = "none, events or frames.")
  private SimulationTrace.Detail detail = SimulationTrace.Detail.NONE;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final PrintWriter out;

  private SimulateCommand(PrintWriter out) {
    this.out = out;
  }

  public static void main(String[] args) {
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    System.exit(run(out, args));
  }

  static int run(PrintWriter out, String... args) {
    return new CommandLine(new SimulateCommand(out))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(out)
        .execute(args);
  }

  @Override
  public Integer call() {
    if (seeds < 1) {
      out.println("--seeds must be at least 1, but is " + seeds);
      return CommandLine.ExitCode.USAGE;
    }
    Map<String, Long> totals = new TreeMap<>();
    int failed = 0;
    for (int i = 0; i < seeds; i++) {
      SeedReport report = Simulation.run(first + i, new SimulationTrace(detail, out::println));
      report.counts().forEach((what, count) -> totals.merge(what, count, Long::sum));
      report
          .violations()
          .forEach(broken -> totals.merge("violations: " + broken.kind(), 1L, Long::sum));
      if (!report.passed()) {
        out.println(++failed <= FAILURES_SHOWN ? report.failure() : summaryOf(report));
      }
      if ((i + 1) % PROGRESS_EVERY == 0 && i + 1 < seeds) {
        out.println(failed + " of " + (i + 1) + " seeds failed so far");
      }
    }
    totals.forEach((what, count) -> out.printf("%12d  %s%n", count, what));
    out.println(failed + " of " + seeds + " seeds failed");
    return failed == 0 ? 0 : 1;
  }

  private static String summaryOf(SeedReport report) {
    String firstLine = report.violations().get(0).toString().lines().findFirst().orElse("");
    return "Seed " + report.seed() + " failed. " + firstLine;
  }
}
