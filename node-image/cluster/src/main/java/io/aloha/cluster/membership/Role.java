package io.aloha.cluster.membership;

/**
 * A member's standing in its group. Every front end is a primary. The order is part of the stored
 * format.
 */
public enum Role {
  PRIMARY("primary"),
  BACKUP("backup"),
  /** A learner that gets batches and caps directly, but does not yet count as a copy. */
  JOINING("learner"),
  /** A back end that copies from its partition's primary. */
  LEARNER("learner");

  private final String label;

  Role(String label) {
    this.label = label;
  }

  /** The name in pod labels and status. */
  public String label() {
    return label;
  }

  /** Whether a back end in this role holds every acknowledged write. */
  public boolean inSync() {
    return this == PRIMARY || this == BACKUP;
  }
}
