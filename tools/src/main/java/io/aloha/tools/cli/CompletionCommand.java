package io.aloha.tools.cli;

import java.util.function.Supplier;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Prints a script that completes commands, flags and their values. */
@Command(
    description = "Prints the completion script for bash and zsh.",
    footer = {"Add this to ~/.bashrc or ~/.zshrc:", "  eval \"$(aloha completion)\""})
final class CompletionCommand implements Runnable {
  private final Supplier<CommandLine> everyCommand;

  CompletionCommand(Supplier<CommandLine> everyCommand) {
    this.everyCommand = everyCommand;
  }

  @Override
  public void run() {
    System.out.print(AutoComplete.bash("aloha", everyCommand.get()));
  }
}
