package io.aloha.engine.session.statistics;

import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyWriter;
import java.util.ArrayDeque;
import java.util.List;

/** One front end's latest slow commands. */
public final class SlowLog {

  /** An entry takes up to 4 KiB. */
  public static final int MAX_LENGTH = 4096;

  private record Entry(
      long id, long seconds, long micros, Words words, String address, String name) {}

  private interface Words {
    void write(ReplyWriter out);
  }

  /** Negative to log nothing. */
  private long thresholdMicros = 10_000;

  private final ArrayDeque<Entry> entries = new ArrayDeque<>();
  private int maxLength = 128;
  private long nextId;

  public boolean isOn() {
    return thresholdMicros >= 0 && maxLength > 0;
  }

  public boolean isSlow(long micros) {
    return micros >= thresholdMicros && isOn();
  }

  public void add(long wallMillis, long micros, byte[] excerpt, String address, String name) {
    entries.addFirst(
        new Entry(
            nextId++,
            wallMillis / 1000,
            micros,
            out -> SlowLogExcerpt.write(excerpt, out),
            address,
            name));
    limitTo(maxLength);
  }

  public int size() {
    return entries.size();
  }

  public long thresholdMicros() {
    return thresholdMicros;
  }

  public void setThresholdMicros(long micros) {
    thresholdMicros = micros;
  }

  public int maxLength() {
    return maxLength;
  }

  public void limitTo(int length) {
    maxLength = length;
    while (entries.size() > length) {
      entries.removeLast();
    }
  }

  public void clear() {
    entries.clear();
  }

  /** The reply that lists the newest entries, at most so many. */
  public ReplyPlan newest(long count) {
    List<Entry> newest = entries.stream().limit(count).toList();
    return (results, out) -> {
      out.array(newest.size());
      for (Entry entry : newest) {
        out.array(6);
        out.integer(entry.id());
        out.integer(entry.seconds());
        out.integer(entry.micros());
        entry.words().write(out);
        out.bulk(entry.address());
        out.bulk(entry.name());
      }
    };
  }
}
