package io.aloha.engine.session;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Sha256;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.SystemFunctors;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** A token that waits for its command or block, and sums up what that asks. */
final class OnceToken {
  private final Bytes name;
  private final long millis;
  private final MessageDigest digest = Sha256.sha256();

  OnceToken(Bytes name, long millis) {
    this.name = name;
    this.millis = millis;
  }

  void cover(CommandDefinition<?> command, CommandRequest request) {
    digest.update(new Encoder().text(command.name()).number(request.count()).finish());
    for (int i = 1; i < request.count(); i++) {
      ByteWindow word = request.value(i);
      // With its length in front, no word can run into the next and pass for another request.
      digest.update(new Encoder().number(word.length()).finish());
      digest.update(word.array(), word.offset(), word.length());
    }
  }

  /** The same words ask something else in a snapshot. */
  JointEncoder.Once finish(SystemFunctors.@Nullable Moment pinned) {
    if (pinned != null) {
      digest.update(new Encoder().i64(pinned.value()).finish());
    }
    return new JointEncoder.Once(name, new Decoder(digest.digest()).i64(), millis);
  }
}
