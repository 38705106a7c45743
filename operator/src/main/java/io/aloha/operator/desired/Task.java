package io.aloha.operator.desired;

import io.aloha.crds.AlohaClusterSpec;
import java.util.Locale;

/** What the backup tools are run for. The archiver is a Deployment, and the others are Jobs. */
public enum Task {
  BACKUP,
  RESTORE,
  PRUNE,
  ARCHIVE;

  /** A Job's annotation that tells what it was made for, as a Job cannot be changed. */
  public static final String PURPOSE = Labels.PREFIX + "purpose";

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String nameFor(String cluster) {
    return cluster + "-" + label();
  }

  /** Whether a cluster with this spec may need one of its own. */
  public boolean isAskedBy(AlohaClusterSpec spec) {
    return switch (this) {
      case BACKUP -> false;
      case RESTORE -> spec.restore != null;
      case PRUNE -> spec.backup != null && spec.backup.schedule != null;
      case ARCHIVE -> spec.backup != null && spec.backup.continuous;
    };
  }
}
