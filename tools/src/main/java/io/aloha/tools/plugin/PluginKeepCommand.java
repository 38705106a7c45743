package io.aloha.tools.plugin;

import io.aloha.tools.client.KeepFlags;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Settles a dispute between replicas whose data differs, as the cluster's administrator. */
@Command(
    name = "keep",
    description = {KeepFlags.SUMMARY, KeepFlags.WARNING})
final class PluginKeepCommand implements Callable<Integer> {
  @Mixin private final TargetCluster target = new TargetCluster();

  @Parameters(index = "1", paramLabel = "POD", description = "The back end whose data is right.")
  private String pod = "";

  @Mixin private final KeepFlags keepFlags = new KeepFlags();

  @Override
  public Integer call() throws IOException {
    try (ForwardedFrontEnd frontEnd = ForwardedFrontEnd.open(target, true)) {
      keepFlags.keep(frontEnd.asAdministrator(), pod);
    }
    return ExitCode.OK;
  }
}
