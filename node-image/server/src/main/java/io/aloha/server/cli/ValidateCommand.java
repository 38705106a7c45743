package io.aloha.server.cli;

import io.aloha.server.local.Resource;
import io.aloha.server.local.ResourceFile;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Checks a resource file without running it. */
@Command(description = "Checks a resource file by the rules that Kubernetes would apply.")
final class ValidateCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "YAML or JSON with one AlohaCluster or more.")
  private Path file = Path.of("");

  @Override
  public void run() {
    for (Resource resource : ResourceFile.readAll(file)) {
      System.out.println(resource.name() + " is valid: " + resource.shape());
    }
  }
}
