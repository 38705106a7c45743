package io.aloha.chaos.history;

/** Why one transaction must come before another. */
enum DependencyKind {
  WRITE_WRITE("ww: %2$s appended to %3$s after %1$s did"),
  WRITE_READ("wr: %2$s read what %1$s appended to %3$s"),
  READ_WRITE("rw: %1$s read %3$s without what %2$s appended"),
  PIPELINE("pipeline: their connection sent %1$s before %2$s"),
  REAL_TIME("real time: %1$s was answered before %2$s was sent");

  private final String reason;

  DependencyKind(String reason) {
    this.reason = reason;
  }

  String explain(ObservedTransaction before, ObservedTransaction after, String key) {
    return reason.formatted(before.name(), after.name(), key);
  }
}
