package io.aloha.tools.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.tools.backup.ProgressListener;
import io.aloha.tools.backup.RestoredState;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.client.FailureMessages;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a backup tool prints: lines for people, or a JSON object on each line for programs. */
final class BackupReport implements ProgressListener {
  private static final Duration PERIOD = Duration.ofSeconds(1);

  /** These two keep a result within the 4,096 bytes of a container's termination message. */
  private static final int MOST_NAMES = 15;

  private static final int LONGEST_MESSAGE = 1_200;

  private final String phase;
  private final boolean json;
  private final @Nullable Path resultFile;
  private final ProgressBar bar;
  private long advancedAt = System.nanoTime() - PERIOD.toNanos();

  BackupReport(String phase, boolean json, @Nullable Path resultFile) {
    this.phase = phase;
    this.json = json;
    this.resultFile = resultFile;
    bar = new ProgressBar(phase);
  }

  static ObjectNode event(String kind) {
    return JsonNodeFactory.instance.objectNode().put("event", kind);
  }

  static ObjectNode event(String kind, RestoredState state) {
    return event(kind)
        .put("name", state.backup().name())
        .put("history", state.backup().history())
        .put("version", state.version())
        .put("time", state.time().toString())
        .put("keys", state.backup().keys())
        .put("bytes", state.bytes());
  }

  boolean isForPrograms() {
    return json;
  }

  @Override
  public synchronized void advance(double share, long keys, long bytes) {
    if (!json) {
      bar.advance(share, keys, bytes);
    } else if (System.nanoTime() - advancedAt >= PERIOD.toNanos()) {
      advancedAt = System.nanoTime();
      print(
          event("progress")
              .put("phase", phase)
              .put("percent", (int) (share * 100))
              .put("keys", keys)
              .put("bytes", bytes));
    }
  }

  @Override
  public void note(String message) {
    if (json) {
      print(event("note").put("message", message));
    } else {
      bar.note(message);
    }
  }

  /** Prints one of the two. */
  void say(ObjectNode event, String line) {
    if (json) {
      print(event);
    } else {
      bar.erase();
      System.out.println(FailureMessages.oneLine(line));
    }
  }

  void done(ObjectNode result, String line) {
    say(result, line);
    keep(result);
  }

  void deleted(List<String> names) {
    ObjectNode result = event("done").put("deletedCount", names.size());
    names.stream().limit(MOST_NAMES).forEach(result.putArray("deleted")::add);
    done(result, names.isEmpty() ? "No backup was deleted" : "Deleted " + String.join(", ", names));
  }

  /** The line for people is left to the command line's handler of failures. */
  void failed(BackupException failure) {
    String message = FailureMessages.oneLine(failure.getMessage());
    ObjectNode result =
        event("failed")
            .put("reason", failure.reason().label())
            .put("message", message.substring(0, Math.min(message.length(), LONGEST_MESSAGE)))
            .put("final", failure.reason().isFinal());
    bar.erase();
    if (json) {
      print(result);
    }
    keep(result);
  }

  private void keep(ObjectNode result) {
    if (resultFile != null) {
      try {
        Files.write(resultFile, bytes(result));
      } catch (IOException e) {
        throw FailureMessages.of("cannot write the result to " + resultFile, e);
      }
    }
  }

  private static void print(ObjectNode event) {
    System.out.writeBytes(bytes(event));
    System.out.flush();
  }

  /** JSON is UTF-8 in any locale. */
  private static byte[] bytes(ObjectNode event) {
    return (event + "\n").getBytes(StandardCharsets.UTF_8);
  }
}
