package io.aloha.engine.execution;

import io.aloha.commands.joint.ExportKind;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the large exports of one epoch. A few bytes of request can copy megabytes, faster than
 * front ends learn that memory is short. They are charged in version order, whenever they are
 * ready, so that replicas and replays refuse the same ones.
 */
final class ExportBudget {
  private static final int FREE_BYTES = 4 << 10;
  private static final long EPOCH_BYTES = 128 << 20;

  private final Set<PendingOperation> unexported = new LinkedHashSet<>();
  private final Set<PendingOperation> deferred = new HashSet<>();
  private long usedBytes;

  /** Hears of each joint operation, in version order. */
  void expect(PendingOperation task) {
    unexported.add(task);
  }

  /**
   * The export to send in place of this one, or null if the task must start again once {@link
   * #nextDue} names it.
   */
  byte @Nullable [] charge(PendingOperation task, byte[] export) {
    if (export.length > FREE_BYTES && !isFirst(task)) {
      deferred.add(task);
      return null;
    }
    unexported.remove(task);
    if (export.length <= FREE_BYTES) {
      return export;
    }
    usedBytes += export.length;
    return usedBytes <= EPOCH_BYTES ? export : ExportKind.OVER_BUDGET.alone();
  }

  @Nullable PendingOperation nextDue() {
    PendingOperation first = deferred.isEmpty() ? null : unexported.iterator().next();
    return first != null && deferred.remove(first) ? first : null;
  }

  private boolean isFirst(PendingOperation task) {
    return unexported.iterator().next().equals(task);
  }
}
