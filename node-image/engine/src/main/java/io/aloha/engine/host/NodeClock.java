package io.aloha.engine.host;

/** Time as one node sees it. No promise depends on either reading. */
public interface NodeClock {
  /** Milliseconds from an arbitrary origin, never falling. Timeouts use it. */
  long elapsedMillis();

  /** Milliseconds since 1970, which may jump. */
  long wallMillis();
}
