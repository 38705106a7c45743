package io.aloha.engine.session;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.engine.session.statistics.CommandStatistics;
import io.aloha.engine.session.statistics.SlowLogExcerpt;
import org.jspecify.annotations.Nullable;

/** Times one command, from when it was taken up until its reply is ready. */
final class TimedReplySlot implements ReplySlot {
  private final ClientSession session;
  private final ReplySlot inner;
  private final CommandStatistics.Calls calls;
  private final long startMicros;

  /** Copied now, as the request is gone by the time that it proves slow. */
  private final byte @Nullable [] words;

  TimedReplySlot(
      ClientSession session,
      CommandDefinition<?> command,
      CommandRequest request,
      ReplySlot inner) {
    this.session = session;
    this.inner = inner;
    calls = session.shared.statistics().of(command);
    startMicros = session.shared.statistics().nowMicros();
    boolean mayHoldPassword = command.kind() == CommandDefinition.Kind.LOGIN;
    words = mayHoldPassword || !session.shared.slowLog().isOn() ? null : SlowLogExcerpt.of(request);
  }

  @Override
  public ReplyWriter begin(int protocol) {
    return inner.begin(protocol);
  }

  @Override
  public void end() {
    inner.end();
    ClientSessions shared = session.shared;
    long micros = shared.process().elapsedMicros() - startMicros;
    calls.add(micros);
    if (words != null && shared.slowLog().isSlow(micros)) {
      shared
          .slowLog()
          .add(
              shared.process().wallMillis(),
              micros,
              words,
              session.identity.address(),
              session.identity.name());
    }
  }
}
