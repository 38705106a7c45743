package io.aloha.bench;

import io.aloha.bench.experiment.BenchSettings;
import io.aloha.bench.experiment.ExperimentCatalog;
import io.aloha.bench.experiment.MeasurementPlan;
import io.aloha.bench.experiment.Product;
import io.aloha.bench.process.BenchException;
import io.aloha.bench.process.BenchWorkspace;
import io.aloha.bench.report.BenchReport;
import io.aloha.bench.report.BenchResults;
import io.aloha.bench.report.MachineDescription;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code aloha bench} command. */
@Command(
    name = "aloha bench",
    description = {
      "Measures ALOHA beside Redis and PostgreSQL, or beside a past commit, on this machine.",
      "It checks the data after each point, and writes JSON, Markdown and charts."
    },
    sortOptions = false,
    sortSynopsis = false,
    abbreviateSynopsis = true,
    usageHelpAutoWidth = true)
public final class BenchCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "EXPERIMENT",
      description = {
        "targets (the default): idle, multi, redis-benchmark, latency, ten-keys, new-order, memory,"
            + " large, checkpoint",
        "charts: size, contention, epoch, durability",
        "all: those, and tpcc, retwis, cores, tls"
      })
  private List<String> experiments = new ArrayList<>();

  @Option(
      names = "--systems",
      split = ",",
      paramLabel = "NAME",
      description =
          "Of aloha, redis and postgres, those to measure (default: all, or aloha with --peer).")
  private List<Product> systems = new ArrayList<>();

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Only the points whose id contains a match.")
  private Pattern only = Pattern.compile("");

  @Option(names = "--list", description = "Show the chosen points' ids, and measure nothing.")
  private boolean list;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("bench-results");

  @Option(names = "--keep", description = "Keep the results in DIR that are not measured again.")
  private boolean keep;

  @Option(
      names = "--resume",
      description = "Keep the results in DIR, and measure only what is missing.")
  private boolean resume;

  @Mixin private final SettingsFlags flags = new SettingsFlags();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Spec private @Nullable CommandSpec spec;

  public static void main(String[] arguments) {
    PrintWriter out =
        new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), true);
    System.exit(commandLine().setOut(out).execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new BenchCommand())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(
            (problem, arguments) -> {
              String message =
                  "aloha: %s; see 'aloha bench --help'".formatted(problem.getMessage());
              problem.getCommandLine().getErr().println(message);
              return ExitCode.USAGE;
            })
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!BenchWorkspace.isEnding()) {
                if (!(failure instanceof BenchException)) {
                  throw failure;
                }
                command.getErr().println("aloha: " + failure.getMessage());
              }
              return ExitCode.SOFTWARE;
            });
  }

  @Override
  public Integer call() {
    CommandLine command = Objects.requireNonNull(spec).commandLine();
    PrintWriter out = command.getOut();
    ExperimentCatalog catalog = new ExperimentCatalog();
    List<String> chosen = chosen(catalog, command);
    BenchSettings settings = flags.settings(command);
    if (flags.hasPeer() && systems.isEmpty()) {
      systems = List.of(Product.ALOHA);
    } else if (flags.hasPeer() && !systems.contains(Product.ALOHA)) {
      throw new ParameterException(
          command, "--peer compares ALOHA's points, which --systems leaves out");
    }
    if (new MeasurementPlan(catalog, chosen, this::isWanted, id -> false, settings, out)
        .ids()
        .isEmpty()) {
      throw new ParameterException(command, "--systems and --only leave no point to measure");
    }
    MachineDescription machine = MachineDescription.here(settings.data());
    BenchResults results =
        keep || resume ? BenchResults.read(folder, machine) : BenchResults.none(machine);
    MeasurementPlan plan =
        new MeasurementPlan(
            catalog,
            chosen,
            this::isWanted,
            id -> resume && results.points().containsKey(id),
            settings,
            out);
    if (list) {
      plan.ids().forEach(out::println);
      return ExitCode.OK;
    }
    if (!plan.ids().isEmpty()) {
      results.commands().add(asTyped(command.getParseResult().originalArgs()));
    }
    BenchReport report = catalog.report(settings);
    Runnable save = () -> report.write(results, folder);
    save.run();
    int failures = plan.run(results, save);
    out.println(report.peerTable(results) + report.targetTable(results));
    out.println("The results are in " + folder.resolve(BenchReport.FILE));
    if (failures > 0) {
      throw new BenchException("%d of %d points failed".formatted(failures, plan.ids().size()));
    }
    return ExitCode.OK;
  }

  private List<String> chosen(ExperimentCatalog catalog, CommandLine command) {
    for (String name : experiments) {
      if (!catalog.names().contains(name)) {
        throw new ParameterException(
            command,
            "there is no experiment '%s', only %s"
                .formatted(name, String.join(", ", catalog.names())));
      }
    }
    return experiments.isEmpty() ? List.of("targets") : experiments;
  }

  private boolean isWanted(Product product, String id) {
    return (systems.isEmpty() || systems.contains(product)) && only.matcher(id).find();
  }

  private static String asTyped(List<String> words) {
    return words.stream()
        .map(word -> word.matches("[\\w@=:,./+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "./aloha bench ", ""))
        .strip();
  }
}
