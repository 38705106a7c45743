package io.aloha.tools.local;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * A resource file whose edits are followed. It compares contents, which works however an editor
 * saves and on any file system.
 */
public final class ResourceFileWatcher {
  /** How many polls must agree, so that a file in the middle of being saved is not acted on. */
  private static final int STEADY_POLLS = 4;

  private final Path file;
  private final boolean rereadable;
  private final LocalResource first;
  private Reading handled;
  private Reading seen;
  private int timesSeen;

  /** The content, or why there is none. */
  private record Reading(ByteBuffer content, String problem) {}

  public ResourceFileWatcher(Path file) {
    this.file = file;
    rereadable = Files.isRegularFile(file);
    byte[] content = ResourceFile.content(file);
    first = ResourceFile.parseOne(file, content);
    handled = new Reading(ByteBuffer.wrap(content), "");
    seen = handled;
  }

  /** The resource as it was at the start. */
  public LocalResource first() {
    return first;
  }

  /** Hands over a finished edit, once. One that is invalid or refused gets a warning instead. */
  public void poll(Consumer<LocalResource> apply, EventLog events) {
    if (!rereadable) {
      return;
    }
    Reading now = read();
    timesSeen = now.equals(seen) ? Math.min(timesSeen + 1, STEADY_POLLS) : 1;
    seen = now;
    if (timesSeen < STEADY_POLLS || now.equals(handled)) {
      return;
    }
    handled = now;
    try {
      if (!now.problem().isEmpty()) {
        throw new HaltException(now.problem());
      }
      apply.accept(ResourceFile.parseOne(file, now.content().array()));
    } catch (HaltException refusal) {
      events.warn(
          "The edit is ignored, and the cluster runs on unchanged: " + refusal.getMessage());
    }
  }

  private Reading read() {
    try {
      return new Reading(ByteBuffer.wrap(ResourceFile.content(file)), "");
    } catch (HaltException e) {
      return new Reading(ByteBuffer.allocate(0), String.valueOf(e.getMessage()));
    }
  }
}
