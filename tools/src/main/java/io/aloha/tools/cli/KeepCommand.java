package io.aloha.tools.cli;

import io.aloha.tools.client.KeepFlags;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Settles a dispute between replicas whose data differs. */
@Command(
    description = {KeepFlags.SUMMARY, KeepFlags.WARNING},
    sortOptions = false)
final class KeepCommand implements Runnable {
  @Parameters(paramLabel = "NODE", description = "The back end whose data is right.")
  private String node = "";

  @Mixin private final KeepFlags keepFlags = new KeepFlags();
  @Mixin private final EndpointFlags flags = new EndpointFlags();

  @Override
  public void run() {
    keepFlags.keep(flags.endpoint(), node);
  }
}
