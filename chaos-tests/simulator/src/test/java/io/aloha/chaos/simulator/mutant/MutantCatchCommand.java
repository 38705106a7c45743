package io.aloha.chaos.simulator.mutant;

import io.aloha.chaos.simulator.SimulateCommand;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.LongFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Counts the seeds that catch each mutant, by kind of violation. One seed may show several. */
@Command(name = "simulate mutants", showDefaultValues = true)
public final class MutantCatchCommand implements Callable<Integer> {
  @Option(names = "--seeds", paramLabel = "COUNT", description = "How many seeds to run.")
  int seeds = SimulateCommand.DEFAULT_SEEDS;

  @Parameters(paramLabel = "MUTANT", description = "The mutants to try.")
  List<Mutant> mutants = List.of(Mutant.values());

  public static void main(String[] args) {
    System.exit(new CommandLine(new MutantCatchCommand()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    boolean survivor = false;
    for (Mutant mutant : mutants) {
      LongFunction<List<String>> simulator = MutatedSimulator.of(mutant);
      Map<String, Integer> byKind = new TreeMap<>();
      int caught = 0;
      for (int seed = 1; seed <= seeds; seed++) {
        List<String> kinds = simulator.apply(seed);
        kinds.forEach(kind -> byKind.merge(kind, 1, Integer::sum));
        caught += kinds.isEmpty() ? 0 : 1;
      }
      System.out.printf("%s: caught by %d of %d seeds %s%n", mutant, caught, seeds, byKind);
      survivor |= caught == 0;
    }
    return survivor ? 1 : 0;
  }
}
