package io.aloha.engine.command;

import io.aloha.engine.compute.SystemFunctors;
import io.aloha.engine.joint.JointFunctors;
import io.aloha.engine.store.Slice;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Digests;
import io.aloha.engine.wire.Encoder;
import io.aloha.procedure.Bytes;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** A token that waits for its command or block, and sums up what that asks. */
final class Token {
  private final Bytes name;
  private final long millis;
  private final MessageDigest digest = Digests.sha256();

  Token(Bytes name, long millis) {
    this.name = name;
    this.millis = millis;
  }

  void cover(Command command, Request request) {
    digest.update(new Encoder().text(command.name()).number(request.count()).finish());
    for (int i = 1; i < request.count(); i++) {
      Slice word = request.value(i);
      digest.update(new Encoder().number(word.length()).finish());
      digest.update(word.array(), word.offset(), word.length());
    }
  }

  /** The same words ask something else in a snapshot. */
  JointFunctors.Once finish(SystemFunctors.@Nullable Moment pinned) {
    if (pinned != null) {
      digest.update(new Encoder().i64(pinned.value()).finish());
    }
    return new JointFunctors.Once(name, new Decoder(digest.digest()).i64(), millis);
  }
}
