package io.aloha.engine.command;

import org.jspecify.annotations.Nullable;

/** Times one command, from when it was taken up until its reply is ready. */
final class Timing implements Response {
  private final Session session;
  private final Response inner;
  private final Activity.Calls calls;
  private final long startMicros;

  /** Copied now, as the request is gone by the time that it proves slow. */
  private final byte @Nullable [] words;

  Timing(Session session, Command command, Request request, Response inner) {
    this.session = session;
    this.inner = inner;
    calls = session.shared.activity.of(command);
    startMicros = session.shared.activity.nowMicros;
    boolean mayHoldPassword = command.kind() == Command.Kind.GREETING;
    words = mayHoldPassword || !session.shared.slowLog.isOn() ? null : Excerpt.of(request);
  }

  @Override
  public ReplyWriter begin(int protocol) {
    return inner.begin(protocol);
  }

  @Override
  public void end() {
    inner.end();
    Sessions shared = session.shared;
    long micros = shared.surroundings.elapsedMicros() - startMicros;
    calls.count++;
    calls.micros += micros;
    if (words != null && shared.slowLog.isSlow(micros)) {
      shared.slowLog.add(shared.surroundings.wallMillis(), micros, words, session.identity);
    }
  }
}
