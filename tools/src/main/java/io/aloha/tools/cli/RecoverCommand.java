package io.aloha.tools.cli;

import io.aloha.tools.client.FailureMessages;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The one command that can give up acknowledged writes. */
@Command(
    description = {
      "Brings back a partition whose last in-sync replica is gone for good.",
      "This can lose acknowledged writes. Without --force it only says what may be lost."
    },
    sortOptions = false)
final class RecoverCommand implements Runnable {
  @Option(
      names = "--partition",
      required = true,
      paramLabel = "N",
      description = "The partition that 'aloha status' reports as down.")
  private int partition;

  @Option(names = "--force", description = "Accept the loss, and recover.")
  private boolean force;

  @Mixin private final EndpointFlags flags = new EndpointFlags();

  @Override
  public void run() {
    System.out.println(FailureMessages.oneLine(flags.endpoint().recover(partition, force)));
    if (!force) {
      System.out.println("Nothing has been changed. To accept this, run again with --force.");
    }
  }
}
