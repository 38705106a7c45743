package io.aloha.engine.compute;

import io.aloha.engine.joint.Guarded;
import io.aloha.engine.joint.Joint;
import io.aloha.engine.wire.Slice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An operation that may have to wait. */
final class Task {
  final long version;
  final int address;
  final Slice body;
  final Output output;
  final int place;
  final @Nullable Joint joint;
  final @Nullable Guarded guarded;

  /** Its place in each queue that it is in. */
  final List<Turns.Place> places = new ArrayList<>();

  /** In how many of them it is not first. */
  int waitingTurns;

  Task(
      long version,
      int address,
      Slice body,
      Output output,
      @Nullable Joint joint,
      @Nullable Guarded guarded) {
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
