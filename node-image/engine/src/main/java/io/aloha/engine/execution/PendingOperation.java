package io.aloha.engine.execution;

import io.aloha.cluster.wire.Slice;
import io.aloha.commands.joint.GuardState;
import io.aloha.commands.joint.JointOperation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An operation that may have to wait. */
final class PendingOperation {
  final long version;
  final int address;
  final Slice body;
  final PartResults output;
  final int place;
  final @Nullable JointOperation joint;
  final @Nullable GuardState guarded;

  /** Its place in each queue that it is in. */
  final List<KeyQueues.Place> places = new ArrayList<>();

  /** In how many of them it is not first. */
  int blockedQueues;

  PendingOperation(
      long version,
      int address,
      Slice body,
      PartResults output,
      @Nullable JointOperation joint,
      @Nullable GuardState guarded) {
    this.version = version;
    this.address = address;
    this.body = body;
    this.output = output;
    this.joint = joint;
    this.guarded = guarded;
    place = output.reserve();
  }

  /** Whether its transaction's guard has failed. */
  boolean isSkipped() {
    return guarded != null && !guarded.hasPassed() && (joint == null || !joint.isGuard());
  }
}
