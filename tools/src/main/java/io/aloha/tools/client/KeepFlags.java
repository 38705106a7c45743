package io.aloha.tools.client;

import picocli.CommandLine.Option;

/** What {@code aloha keep} and {@code kubectl aloha keep} share: the flag, and what they print. */
public final class KeepFlags {
  public static final String SUMMARY =
      "Chooses the replica to keep, when replicas differ and have no majority.";
  public static final String WARNING =
      "The other side's data is overwritten. Without --force it only says what would be.";

  @Option(names = "--force", description = "Keep this replica, and overwrite the other side.")
  private boolean force;

  public void keep(FrontEndEndpoint frontEnd, String node) {
    System.out.println(FailureMessages.oneLine(frontEnd.keep(node, force)));
    if (!force) {
      System.out.println("Nothing has been changed. To accept this, run again with --force.");
    }
  }
}
