package io.aloha.tools.cli;

import io.aloha.crds.AlohaBackup;
import io.aloha.tools.local.LocalResource;
import io.aloha.tools.local.ResourceFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Checks resource files without running them. */
@Command(description = "Checks resource files by the rules that Kubernetes would apply.")
final class ValidateCommand implements Runnable {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "YAML or JSON with AlohaClusters or AlohaBackups. - is standard input.")
  private List<Path> files = new ArrayList<>();

  @Override
  public void run() {
    for (Path file : files) {
      ResourceFile.Contents contents =
          ResourceFile.readAll(file.equals(Path.of("-")) ? Path.of("/dev/stdin") : file);
      for (LocalResource resource : contents.clusters()) {
        System.out.println(resource.name() + " is valid: " + resource.shape());
      }
      for (AlohaBackup backup : contents.backups()) {
        System.out.println(
            backup.getMetadata().getName()
                + " is valid: a backup of "
                + backup.getSpec().cluster());
      }
    }
  }
}
