package io.aloha.tools.plugin;

import io.aloha.cluster.HaltException;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupSpec;
import io.aloha.crds.AlohaBackupStatus;
import io.aloha.crds.BackupLocationSpec;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Creates an AlohaBackup, and follows it to its end. */
@Command(
    name = "backup",
    description = "Takes a backup, to the cluster's spec.backup.to or to a claim.")
final class PluginBackupCommand implements Runnable {
  private static final DateTimeFormatter SECOND =
      DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss").withZone(ZoneOffset.UTC);
  private static final int BAR_WIDTH = 20;

  @Mixin private final TargetCluster target = new TargetCluster();

  @Option(
      names = "--name",
      description = "The AlohaBackup's name; by default the cluster's and the time.")
  private @Nullable String name;

  @Option(
      names = "--to-claim",
      paramLabel = "CLAIM",
      description = "Write to this PersistentVolumeClaim.")
  private @Nullable String claim;

  @Option(names = "--no-wait", description = "Return as soon as the AlohaBackup exists.")
  private boolean noWait;

  @Override
  public void run() {
    if (target.cluster().getSpec().backup == null && claim == null) {
      throw new HaltException(target.name + " has no spec.backup.to; set that, or give --to-claim");
    }
    String chosen =
        Objects.requireNonNullElse(name, target.name + "-" + SECOND.format(Instant.now()));
    AlohaBackup backup = AlohaBackup.of(target.name, chosen);
    if (claim != null) {
      backup.setSpec(
          new AlohaBackupSpec(
              target.name,
              new BackupLocationSpec(null, new BackupLocationSpec.Claim(claim, null))));
    }
    target.kubectl().create(backup);
    System.out.println("Created AlohaBackup " + chosen);
    if (noWait) {
      return;
    }
    ChangePrinter changes = new ChangePrinter();
    AlohaBackupStatus end =
        target
            .kubectl()
            .watch(
                AlohaBackup.class,
                "alohabackups.aloha.io/" + chosen,
                found -> hasEnded(found.getStatus(), changes))
            .getStatus();
    if (end.phase().equals(AlohaBackupStatus.FAILED)) {
      throw new HaltException("the backup failed: " + end.conditions().get(0).getMessage());
    }
    changes.show(
        "Complete: %d keys, %d bytes, at version %d of %s"
            .formatted(end.keys(), end.bytes(), end.version(), end.time()));
  }

  private static boolean hasEnded(@Nullable AlohaBackupStatus status, ChangePrinter changes) {
    if (status == null || status.hasEnded()) {
      return status != null;
    }
    int filled = Math.min(BAR_WIDTH, status.percent() * BAR_WIDTH / 100);
    changes.show(
        status.phase().equals(AlohaBackupStatus.RUNNING)
            ? "[%s%s] %3d%%  %d keys"
                .formatted(
                    "#".repeat(filled),
                    ".".repeat(BAR_WIDTH - filled),
                    status.percent(),
                    status.keys())
            : "Pending: " + status.conditions().get(0).getMessage());
    return false;
  }
}
