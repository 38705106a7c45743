package io.aloha.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.tools.plugin.KubectlPlugin;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Walks every command of both command lines. */
class HelpTest {
  @Test
  void everyCommandOfAlohaExplainsItselfAndEachOfItsFlags() {
    assertThat(walk(Main::commandLine, List.of())).contains("aloha node", "aloha backup verify");
  }

  @Test
  void everyCommandOfThePluginExplainsItselfAndEachOfItsFlags() {
    assertThat(walk(() -> new CommandLine(KubectlPlugin.class), List.of()))
        .contains("kubectl aloha status");
  }

  @Test
  void theToolsOfACheckoutAreListedAndSayWhereTheyAre() {
    for (String tool : List.of("chaos", "bench")) {
      assertThat(help(Main.commandLine(), List.of())).contains("\n  " + tool + " ");
      assertThat(help(Main.commandLine(tool), List.of(tool)).replaceAll("\\s+", " "))
          .contains("./aloha " + tool + " --help");
    }
  }

  /** Gives the names of the commands that it checked. */
  private static List<String> walk(Supplier<CommandLine> program, List<String> path) {
    CommandLine top = program.get();
    CommandLine command = top;
    for (String word : path) {
      command = command.getSubcommands().get(word);
    }
    CommandSpec spec = command.getCommandSpec();
    String name = spec.qualifiedName();
    assertThat(help(top, path)).contains("Usage: " + name);
    assertThat(spec.usageMessage().description()).as(name).isNotEmpty();
    if (spec.parent() != null) {
      assertThat(spec.usageMessage().description())
          .as("%s has a description of its own", name)
          .isNotEqualTo(spec.parent().usageMessage().description());
    }
    assertThat(spec.args())
        .filteredOn(flag -> !flag.hidden() && flag.description().length == 0)
        .as("what %s does not describe", name)
        .isEmpty();

    List<String> checked = new ArrayList<>(List.of(name));
    for (String word : spec.subcommands().keySet()) {
      List<String> deeper = new ArrayList<>(path);
      deeper.add(word);
      checked.addAll(walk(program, deeper));
    }
    return checked;
  }

  private static String help(CommandLine top, List<String> path) {
    StringWriter text = new StringWriter();
    List<String> words = new ArrayList<>(path);
    words.add("--help");
    int status = top.setOut(new PrintWriter(text)).execute(words.toArray(String[]::new));
    assertThat(status).as("exit status of %s", words).isZero();
    return text.toString();
  }
}
