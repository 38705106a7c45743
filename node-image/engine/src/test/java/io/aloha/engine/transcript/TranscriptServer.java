package io.aloha.engine.transcript;

import java.io.IOException;
import java.util.List;

/** An empty server on which one scenario is played. */
public interface TranscriptServer {
  interface Connection {
    /** Sends one request, with a character for each byte, and waits for its reply. */
    WireReply call(List<String> words) throws IOException;
  }

  /** Whether it is to give the replies that transcripts note for Redis. */
  boolean isRedis();

  Connection connect() throws IOException;

  /** Returns once the server's own clock has advanced by at least so much. */
  void advanceClock(long millis) throws IOException;

  void setPassword(String user, String password) throws IOException;
}
