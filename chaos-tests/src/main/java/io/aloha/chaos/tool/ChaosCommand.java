package io.aloha.chaos.tool;

import io.aloha.chaos.kubernetes.KubernetesTarget;
import io.aloha.chaos.process.InitialNodeCounts;
import io.aloha.chaos.process.ProcessTarget;
import io.aloha.chaos.report.ChaosResult;
import io.aloha.chaos.report.PauseSummary;
import io.aloha.chaos.report.ResourceTrend;
import io.aloha.chaos.tool.run.ChaosPlan;
import io.aloha.chaos.tool.run.ChaosRunner;
import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.ChaosTarget;
import io.aloha.tools.client.FailureMessages;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The {@code aloha chaos} command. */
@Command(
    name = "aloha chaos",
    description =
        "Starts a cluster, inflicts faults on it under load, and checks what its clients saw.",
    sortOptions = false,
    usageHelpAutoWidth = true)
public final class ChaosCommand implements Callable<Integer> {
  private static final Duration DEFAULT_DURATION = Duration.ofMinutes(5);
  private static final Duration DEFAULT_PAUSE_LIMIT = Duration.ofSeconds(3);
  private static final int HIGHEST_RATE = 1_000_000;

  /**
   * After Ctrl-C, the time that the run gets for its report before the cluster is removed anyway.
   */
  private static final Duration LAST_WORDS = Duration.ofSeconds(90);

  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--kubernetes",
      description = "Attack a cluster on Kubernetes, in a namespace of its own, and not processes.")
  private boolean kubernetes;

  @Option(
      names = "--kubeconfig",
      paramLabel = "FILE",
      description = "That Kubernetes, with the operator installed (default: that of 'aloha kube').")
  private @Nullable Path kubeconfig;

  @Option(
      names = "--exclusive",
      description =
          "Nobody else uses that Kubernetes, so the operator may be stopped and nodes drained.")
  private boolean exclusive;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the faults' order and victims (default: a random one).")
  private long seed = ThreadLocalRandom.current().nextInt(1_000_000);

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      converter = DurationConverter.class,
      description =
          "No fault starts after this; 0 runs each once, in the order given (default: 5m).")
  private Duration duration = DEFAULT_DURATION;

  @Option(
      names = "--faults",
      paramLabel = "NAME",
      split = ",",
      description = "Only these, or 'none'. A * stands for any text (default: all).")
  private List<String> patterns = new ArrayList<>();

  @Option(names = "--list", description = "Show the faults, and run nothing.")
  private boolean list;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "The most transactions a second (default: ${DEFAULT-VALUE}).")
  private int rate = ChaosPlan.DEFAULT_RATE;

  @Option(
      names = "--pause-limit",
      paramLabel = "TIME",
      converter = DurationConverter.class,
      description =
          "A failover must take less; 0, for a busy machine, judges no timing (default: 3s).")
  private Duration pauseLimit = DEFAULT_PAUSE_LIMIT;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder for the results (default: a new one in ./aloha-chaos).")
  private @Nullable Path out;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final PrintStream console;

  ChaosCommand(PrintStream console) {
    this.console = console;
  }

  public static void main(String[] arguments) {
    System.exit(commandLine(System.out).execute(arguments));
  }

  static CommandLine commandLine(PrintStream console) {
    return new CommandLine(new ChaosCommand(console))
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (problem, arguments) ->
                complain(
                    problem.getCommandLine(),
                    problem.getMessage() + "; see 'aloha chaos --help'",
                    ExitCode.USAGE))
        .setExecutionExceptionHandler(
            (failure, command, parsed) ->
                complain(
                    command,
                    Objects.toString(failure.getMessage(), failure.toString()),
                    ExitCode.SOFTWARE));
  }

  @Override
  public Integer call() throws IOException {
    if (rate < 1 || rate > HIGHEST_RATE) {
      throw wrong("--rate must be between 1 and " + HIGHEST_RATE);
    }
    if (!kubernetes && (kubeconfig != null || exclusive)) {
      throw wrong("--kubeconfig and --exclusive need --kubernetes");
    }
    if (patterns.isEmpty()
        && Objects.requireNonNull(spec)
            .commandLine()
            .getParseResult()
            .hasMatchedOption("--faults")) {
      throw wrong("--faults names no fault");
    }
    List<ChaosFault> known = target(List.of()).faults();
    List<String> chosen;
    try {
      chosen = FaultSelection.of(patterns, known);
    } catch (IllegalArgumentException e) {
      throw wrong(String.valueOf(e.getMessage()));
    }
    if (list) {
      known.stream().filter(fault -> chosen.contains(fault.name())).forEach(this::show);
      return ExitCode.OK;
    }
    ChaosPlan plan = new ChaosPlan(seed, chosen, duration, rate, pauseLimit, folder(), command());
    console.println(plan.command());
    return run(target(chosen), plan);
  }

  private ChaosTarget target(List<String> chosen) {
    Path root = Path.of(System.getProperty("aloha.root", "."));
    if (kubernetes) {
      return new KubernetesTarget(root, Optional.ofNullable(kubeconfig), exclusive);
    }
    return new ProcessTarget(
        root.resolve("tools/target/aloha-server.jar"), InitialNodeCounts.DEFAULT, chosen);
  }

  private int run(ChaosTarget target, ChaosPlan plan) {
    Thread runner = Thread.currentThread();
    CompletableFuture<Boolean> ended = new CompletableFuture<>();
    Runnable cleanUp =
        () -> {
          if (!ended.isDone()) {
            runner.interrupt();
            ended.completeOnTimeout(false, LAST_WORDS.toSeconds(), TimeUnit.SECONDS).join();
            target.close();
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(cleanUp, "clean-up"));
    try {
      ChaosResult result = ChaosRunner.execute(target, plan, console);
      summarize(result, plan.out());
      return result.passed() ? ExitCode.OK : ExitCode.SOFTWARE;
    } catch (RuntimeException e) {
      throw new IllegalStateException(e.getMessage() + "; any logs are in " + plan.out(), e);
    } finally {
      ended.complete(true);
    }
  }

  private void show(ChaosFault fault) {
    console.printf(
        "%-30s %s%s%n",
        fault.name(),
        fault.description(),
        fault.obstacle().map(why -> " (cannot run here: " + why + ")").orElse(""));
  }

  private void summarize(ChaosResult result, Path folder) {
    if (!result.pauses().isEmpty()) {
      console.printf("%n%s", PauseSummary.table(result.pauses()));
    }
    console.println();
    for (ResourceTrend trend : result.levels()) {
      console.printf(
          Locale.ROOT,
          "%s: early peak %.0f, late median %.0f, on %s%n",
          trend.resource(),
          trend.early(),
          trend.late(),
          trend.node());
    }
    result.problems().forEach(console::println);
    if (!result.notRun().isEmpty()) {
      console.println(
          "Not run: " + result.notRun().size() + " of the chosen faults; the report says why");
    }
    console.println(result.verdict() + ". The report is " + folder.resolve("report.html"));
  }

  private Path folder() throws IOException {
    if (out == null) {
      Path parent = Files.createDirectories(Path.of("aloha-chaos"));
      Path folder = parent.resolve("seed-" + seed);
      for (int again = 2; Files.exists(folder); again++) {
        folder = parent.resolve("seed-" + seed + "-" + again);
      }
      return Files.createDirectory(folder);
    }
    try (Stream<Path> present = Files.list(Files.createDirectories(out))) {
      if (present.findAny().isPresent()) {
        throw wrong("--out " + out + " is not empty");
      }
    } catch (IOException e) {
      throw FailureMessages.of("cannot use --out " + out, e);
    }
    return out;
  }

  /** Gives the same faults in the same order again. */
  private String command() {
    List<String> words = new ArrayList<>(List.of("./aloha chaos"));
    if (kubernetes) {
      words.add("--kubernetes");
    }
    if (kubeconfig != null) {
      words.add("--kubeconfig '" + kubeconfig.toString().replace("'", "'\\''") + "'");
    }
    if (exclusive) {
      words.add("--exclusive");
    }
    words.add("--seed " + seed + " --duration " + DurationConverter.format(duration));
    if (!patterns.isEmpty()) {
      words.add("--faults '" + String.join(",", patterns) + "'");
    }
    if (rate != ChaosPlan.DEFAULT_RATE) {
      words.add("--rate " + rate);
    }
    if (!pauseLimit.equals(DEFAULT_PAUSE_LIMIT)) {
      words.add("--pause-limit " + DurationConverter.format(pauseLimit));
    }
    return String.join(" ", words);
  }

  private ParameterException wrong(String problem) {
    return new ParameterException(Objects.requireNonNull(spec).commandLine(), problem);
  }

  private static int complain(CommandLine command, String problem, int exitCode) {
    command.getErr().println("aloha: " + FailureMessages.oneLine(problem));
    return exitCode;
  }
}
