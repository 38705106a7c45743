package io.aloha.chaos.simulator.mutant;

/** The engine with one of its rules removed, by giving one method another body. */
enum Mutant {
  /** Frames of any membership version are accepted. */
  NO_FENCING("link.MemberLinks", "isFenced", "return false;"),

  /** A back end reports a cap as soon as it has asked for the sync. */
  NO_SYNC_BEFORE_COMMIT(
      "backend.RecordInstaller", "whenDurable", "storage.journal().sync(() -> {}); action.run();"),

  /** A settlement keeps everything through the last whole batch, gaps included. */
  NO_PREFIX_RULE(
      "frontend.BatchSettlement",
      "endOfPrefix",
      """
      return copiesMissing.keySet().stream()
          .filter(id -> id.epoch() == limit.epoch() && id.number() <= limit.lastBatch())
          .filter(id -> isWhole(id.epoch(), id.number()))
          .mapToLong(BatchId::number)
          .reduce(lastKept, Math::max);
      """),

  /** A read trusts the one replica that serves it. */
  NO_READ_CONFIRMATION("frontend.SnapshotReader", "confirming", "return List.of();"),

  /** A recovery takes an epoch for committed if every replica has a cap for it, equal or not. */
  NO_EQUAL_CAPS(
      "epoch.EpochRecovery",
      "newestCommitted",
      """
      return adopted.values().stream()
          .map(report -> report.caps().stream().reduce(report.committed(), (older, cap) -> cap))
          .min(Comparator.comparingLong(Cap::epoch))
          .filter(cap -> adopted.values().stream().allMatch(report -> report.committed().epoch() < cap.epoch()))
          .orElse(adopted.values().stream()
              .map(RecoveryMessage.Adopted::committed)
              .max(Comparator.comparingLong(Cap::epoch))
              .orElseThrow());
      """),

  /** A learner that is close behind is declared in sync at once. */
  NO_JOINING_STEP("manager.ReplicaPlanner", "roleWhenClose", "return Role.BACKUP;"),

  /** A move copies each key once, and forgets later writes to it. */
  NO_FORWARDING("resharding.SlotMover", "sendChanged", "");

  final String className;
  final String method;
  final String body;

  Mutant(String className, String method, String body) {
    this.className = "io.aloha.engine." + className;
    this.method = method;
    this.body = body;
  }
}
