package io.aloha.chaos.workload;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.aloha.chaos.history.ObservedTransaction;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** The run's clock, and all that its clients saw. Any thread may call it. */
public final class HistoryRecorder implements Closeable {
  private static final int LONGEST_TEXT = 1_000;
  private static final int BALLAST_SHOWN = 16;
  private static final int MOST_VIOLATIONS = 100;

  private final long originNanos = System.nanoTime();
  private final AtomicLong ids = new AtomicLong();
  private final JsonGenerator file;
  private final List<RecordedRequest> operations = new ArrayList<>();
  private final List<ObservedTransaction> attempts = new ArrayList<>();
  private final List<String> violations = new ArrayList<>();
  private final Map<String, Long> newestWriteSent = new HashMap<>();
  private final Map<String, Long> lastAnswer = new HashMap<>();

  /** Writes each request and its reply to that file, as a line of JSON, compressed. */
  public HistoryRecorder(Path history) throws IOException {
    file = new JsonFactory().createGenerator(new GZIPOutputStream(Files.newOutputStream(history)));
    file.setRootValueSeparator(null);
  }

  public long nowNanos() {
    return System.nanoTime() - originNanos;
  }

  /** The operations from that index on, in the order in which they were recorded. */
  public synchronized List<RecordedRequest> operations(int from) {
    return List.copyOf(operations.subList(from, operations.size()));
  }

  public synchronized int count() {
    return operations.size();
  }

  public synchronized List<ObservedTransaction> attempts() {
    return List.copyOf(attempts);
  }

  public synchronized List<String> violations() {
    return List.copyOf(violations);
  }

  /** Whether a write that was sent to that front end after that time has committed. */
  public synchronized boolean committedSince(String frontEnd, long nanos) {
    return newestWriteSent.getOrDefault(frontEnd, -1L) > nanos;
  }

  public synchronized void violated(String what) {
    if (violations.size() < MOST_VIOLATIONS) {
      violations.add(String.format(Locale.ROOT, "at %.3f s: %s", nowNanos() / 1e9, what));
    }
  }

  @Override
  public synchronized void close() throws IOException {
    file.close();
  }

  /** A number that nothing else in the run has, and that is greater than all before it. */
  long nextId() {
    return ids.incrementAndGet();
  }

  synchronized long silenceNanos(String frontEnd) {
    return nowNanos() - lastAnswer.getOrDefault(frontEnd, 0L);
  }

  synchronized void record(ObservedTransaction attempt) {
    attempts.add(attempt);
  }

  synchronized void record(WorkloadRequest request, WorkloadReply reply) {
    RecordedRequest operation = reply.operation();
    operations.add(operation);
    if (operation.committed() && operation.write()) {
      newestWriteSent.merge(operation.frontEnd(), operation.sentNanos(), Math::max);
    }
    if (operation.committed()) {
      lastAnswer.put(operation.frontEnd(), operation.endedNanos());
    }
    if (!file.isClosed()) {
      try {
        writeLine(request, reply);
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write the history", e);
      }
    }
  }

  private void writeLine(WorkloadRequest request, WorkloadReply reply) throws IOException {
    RecordedRequest operation = reply.operation();
    file.writeStartObject();
    file.writeStringField("workload", operation.workload());
    file.writeStringField("frontEnd", operation.frontEnd());
    file.writeNumberField("connection", reply.connection());
    file.writeNumberField("sentNanos", operation.sentNanos());
    file.writeNumberField("endedNanos", operation.endedNanos());
    file.writeStringField("outcome", operation.outcome().name());
    file.writeFieldName("commands");
    writeValue(request.commands());
    file.writeFieldName(operation.failed() ? "error" : "reply");
    writeValue(operation.failed() ? operation.error() : reply.value());
    file.writeEndObject();
    file.writeRaw('\n');
  }

  private void writeValue(@Nullable Object value) throws IOException {
    if (value instanceof List<?> elements) {
      file.writeStartArray();
      for (Object element : elements) {
        writeValue(element);
      }
      file.writeEndArray();
    } else if (value instanceof Long number) {
      file.writeNumber(number);
    } else if (value == null) {
      file.writeNull();
    } else {
      String text = value.toString();
      file.writeString(
          text.length() > LONGEST_TEXT ? text.substring(0, BALLAST_SHOWN) + "..." : text);
    }
  }
}
