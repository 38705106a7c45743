package io.aloha.tools.cli;

import io.aloha.cluster.HaltException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Unmatched;

/** Lists a tool in the help. A checkout's launcher runs the tool itself, from another jar. */
@Command(
    footer = "It is not in the release archive. In a checkout, see: ./aloha ${COMMAND-NAME} --help")
abstract class CheckoutCommand implements Runnable {
  @Unmatched final List<String> arguments = new ArrayList<>();

  @SuppressWarnings("NullAway.Init")
  @Spec
  CommandSpec spec;

  @Override
  public void run() {
    throw new HaltException(
        "%s needs the sources; in a checkout, see './aloha %s --help'"
            .formatted(spec.name(), spec.name()));
  }

  @Command(description = "Injects faults into a cluster under load, and checks its history.")
  static final class Chaos extends CheckoutCommand {}

  @Command(description = "Measures throughput and latency.")
  static final class Bench extends CheckoutCommand {}
}
