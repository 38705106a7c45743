package io.aloha.chaos.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.chaos.history.ObservedTransaction.Outcome;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Connection;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * One client's connection to one front end, made anew when it breaks. It never resends by itself,
 * and it records every request. One thread uses it, and any may close it.
 */
final class RecordingSession implements AutoCloseable {
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(60);
  private static final Duration INSISTENCE = Duration.ofMinutes(2);
  private static final Duration BACK_OFF = Duration.ofMillis(100);
  private static final Set<String> DID_NOT_RUN =
      Set.of("TRYAGAIN", "CLUSTERDOWN", "LOADING", "NOREPLICAS", "OOM");

  private final String workload;
  private final String frontEnd;
  private final Supplier<List<TargetFrontEnd>> frontEnds;
  private final HistoryRecorder recorder;
  private volatile @Nullable Jedis jedis;
  private volatile boolean closed;
  private long connection;

  RecordingSession(
      String workload,
      String frontEnd,
      Supplier<List<TargetFrontEnd>> frontEnds,
      HistoryRecorder recorder) {
    this.workload = workload;
    this.frontEnd = frontEnd;
    this.frontEnds = frontEnds;
    this.recorder = recorder;
  }

  /** A session with the next front end, or with the same if there is no other. */
  RecordingSession elsewhere() {
    List<String> names = frontEnds.get().stream().map(TargetFrontEnd::name).toList();
    String next =
        names.isEmpty() ? frontEnd : names.get((names.indexOf(frontEnd) + 1) % names.size());
    return new RecordingSession(workload, next, frontEnds, recorder);
  }

  boolean isClosed() {
    return closed;
  }

  WorkloadReply send(WorkloadRequest request) {
    return pipeline(List.of(request)).get(0);
  }

  /** Sends all requests before it reads a reply. After an error it waits a little. */
  List<WorkloadReply> pipeline(List<WorkloadRequest> requests) {
    List<WorkloadReply> replies = new ArrayList<>();
    long sentNanos = recorder.nowNanos();
    Outcome ifBroken = Outcome.DID_NOT_RUN;
    try {
      Connection wire = connect();
      ifBroken = Outcome.UNKNOWN;
      sentNanos = recorder.nowNanos();
      requests.forEach(request -> write(wire, request));
      for (WorkloadRequest request : requests) {
        replies.add(interpret(request, sentNanos, wire.getMany(request.commands().size())));
      }
    } catch (JedisException broken) {
      for (WorkloadRequest request : requests.subList(replies.size(), requests.size())) {
        replies.add(
            reply(request, sentNanos, ifBroken, null, "connection: " + broken.getMessage()));
      }
      hangUp();
    }
    if (replies.stream().anyMatch(reply -> reply.operation().failed())) {
      LockSupport.parkNanos(BACK_OFF.toNanos());
    }
    return replies;
  }

  /** Sends a request, and hangs up without waiting for the reply. */
  WorkloadReply abandon(WorkloadRequest request) {
    long sentNanos = recorder.nowNanos();
    String error = "";
    try {
      Connection wire = connect();
      write(wire, request);
      wire.getMany(0);
    } catch (JedisException broken) {
      error = "connection: " + broken.getMessage();
    }
    hangUp();
    return reply(request, sentNanos, Outcome.UNKNOWN, "the client hung up", error);
  }

  /** Sends a request that may safely run twice until it commits. */
  WorkloadReply insist(WorkloadRequest request) {
    long deadline = recorder.nowNanos() + INSISTENCE.toNanos();
    while (true) {
      WorkloadReply reply = send(request);
      if (reply.committed()) {
        return reply;
      }
      if (recorder.nowNanos() > deadline || Thread.currentThread().isInterrupted()) {
        throw new IllegalStateException(
            "%s does not serve %s: %s"
                .formatted(frontEnd, request.commands().get(0).get(0), reply.operation().error()));
      }
    }
  }

  void hangUp() {
    Jedis open = jedis;
    jedis = null;
    if (open != null) {
      try {
        open.close();
      } catch (JedisException alreadyBroken) {
        // Jedis closes the socket even so.
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    hangUp();
  }

  private Connection connect() {
    Jedis open = jedis;
    if (open == null) {
      connection = recorder.nextId();
      open =
          frontEnds.get().stream()
              .filter(candidate -> !closed && candidate.name().equals(frontEnd))
              .findFirst()
              .orElseThrow(() -> new JedisException(frontEnd + " has no address"))
              .connect(REPLY_TIMEOUT);
      jedis = open;
    }
    return open.getConnection();
  }

  private static void write(Connection wire, WorkloadRequest request) {
    for (List<String> words : request.commands()) {
      byte[] name = words.get(0).getBytes(UTF_8);
      wire.sendCommand(() -> name, words.subList(1, words.size()).toArray(String[]::new));
    }
  }

  private WorkloadReply interpret(WorkloadRequest request, long sentNanos, List<Object> replies) {
    for (Object each : replies) {
      if (each instanceof JedisDataException error) {
        return refusal(request, sentNanos, String.valueOf(error.getMessage()));
      }
    }
    Object last = replies.get(replies.size() - 1);
    if (last instanceof List<?> results && results.stream().anyMatch(Exception.class::isInstance)) {
      recorder.violated(request.commands() + " ran only in part: " + decode(last));
      return reply(request, sentNanos, Outcome.UNKNOWN, null, "an error inside the block");
    }
    boolean stoppedByWatch = last == null && request.write();
    return reply(
        request,
        sentNanos,
        stoppedByWatch ? Outcome.DID_NOT_RUN : Outcome.COMMITTED,
        decode(last),
        "");
  }

  private WorkloadReply refusal(WorkloadRequest request, long sentNanos, String error) {
    String code = error.split(" ", 2)[0];
    if (code.equals("ABORTED")) {
      return reply(request, sentNanos, Outcome.DID_NOT_RUN, error, "");
    }
    if (DID_NOT_RUN.contains(code)) {
      return reply(request, sentNanos, Outcome.DID_NOT_RUN, null, error);
    }
    if (!code.equals("UNKNOWN")) {
      recorder.violated(
          "%s gave the %s workload an error that no fault explains: %s"
              .formatted(frontEnd, workload, error));
    }
    return reply(request, sentNanos, Outcome.UNKNOWN, null, error);
  }

  private WorkloadReply reply(
      WorkloadRequest request,
      long sentNanos,
      Outcome outcome,
      @Nullable Object value,
      String error) {
    RecordedRequest operation =
        new RecordedRequest(
            workload, frontEnd, sentNanos, recorder.nowNanos(), outcome, request.write(), error);
    WorkloadReply reply = new WorkloadReply(operation, connection, value);
    recorder.record(request, reply);
    return reply;
  }

  private static @Nullable Object decode(@Nullable Object raw) {
    if (raw instanceof List<?> elements) {
      List<@Nullable Object> decoded = new ArrayList<>();
      elements.forEach(element -> decoded.add(decode(element)));
      return decoded;
    }
    return raw instanceof byte[] bytes ? new String(bytes, UTF_8) : raw;
  }
}
