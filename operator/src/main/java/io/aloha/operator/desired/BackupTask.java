package io.aloha.operator.desired;

import io.aloha.crds.AlohaClusterSpec;
import java.util.List;
import java.util.Locale;

/** What the backup tools are run for. The archiver is a Deployment, and the others are Jobs. */
public enum BackupTask {
  BACKUP,
  RESTORE,
  PRUNE,
  ARCHIVE,
  /** Lets the cluster stop keeping changes for an archiver that was turned off. */
  RELEASE;

  /** A Job's annotation that tells what it was made for, as a Job cannot be changed. */
  public static final String PURPOSE = ClusterLabels.PREFIX + "purpose";

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<String> command() {
    return switch (this) {
      case BACKUP -> List.of("backup");
      case RELEASE -> List.of("backup", "archive", "--release");
      case RESTORE, PRUNE, ARCHIVE -> List.of("backup", label());
    };
  }

  public String nameFor(String cluster) {
    return cluster + "-" + label();
  }

  /** Whether a cluster with this spec may need one of its own. */
  public boolean isAskedBy(AlohaClusterSpec spec) {
    return switch (this) {
      case BACKUP, RELEASE -> false;
      case RESTORE -> spec.restore != null;
      case PRUNE -> spec.backup != null && spec.backup.schedule != null;
      case ARCHIVE -> spec.backup != null && spec.backup.continuous;
    };
  }
}
