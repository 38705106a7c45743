package io.aloha.engine.transcript;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One titled part of a transcript. It starts on an empty server, with no connections.
 *
 * @param place its file and line
 * @param alohaOnly Redis lacks what it tests, so it is not played there
 */
public record TranscriptScenario(String place, String title, boolean alohaOnly, List<Step> steps) {
  /** What one line asks for. */
  public sealed interface Step {}

  /** Lets the server's clock advance by at least so much. */
  public record Wait(long millis) implements Step {}

  /** Gives a user a password. Connections that are already open stay logged in. */
  public record Password(String user, String password) implements Step {}

  /**
   * A request and its reply.
   *
   * @param place its file and line
   * @param redisReply what Redis answers instead, where ALOHA differs on purpose
   */
  public record Exchange(
      String place,
      String connection,
      List<Word> request,
      Expected reply,
      @Nullable Expected redisReply)
      implements Step {}

  /** An argument with one character for each byte, or the name of a value from an earlier reply. */
  public record Word(String text, boolean isVariable) {}

  /** A reply as the transcript spells it, and what that spelling accepts. */
  public record Expected(String source, ReplyPattern pattern) {}

  public List<Exchange> exchanges() {
    return steps.stream().filter(Exchange.class::isInstance).map(Exchange.class::cast).toList();
  }

  @Override
  public String toString() {
    return place + ": " + title;
  }
}
