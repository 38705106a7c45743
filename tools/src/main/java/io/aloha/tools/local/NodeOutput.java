package io.aloha.tools.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import io.aloha.engine.host.EventLog;
import io.aloha.server.log.LogLine;
import io.aloha.tools.client.FailureMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.regex.Pattern;

/**
 * Takes what nodes print, from any thread. All of it goes to a log file of bounded size; warnings
 * and membership changes are also shown.
 */
final class NodeOutput {
  private static final long MAX_FILE_BYTES = 8 << 20;

  /** Stack frames, blank lines, and what a JVM adds after it has said why it cannot start. */
  private static final Pattern NOISE =
      Pattern.compile("\\s.*||Error: (Could not create the Java|A fatal exception).*");

  private final Path file;
  private final EventLog events;
  private String lastLine = "";
  private boolean muted;
  private boolean unwritable;

  NodeOutput(Path file, EventLog events) {
    this.file = file;
    this.events = events;
  }

  synchronized void accept(String line) {
    append(line);
    LogLine entry = LogLine.parse(line).orElse(null);
    if (entry == null) {
      lastLine = NOISE.matcher(line).matches() ? lastLine : line;
      return;
    }
    lastLine = entry.message();
    if (muted) {
      return;
    }
    if (entry.level().equals("WARN")) {
      events.warn(entry.source() + " " + entry.message());
    } else if (entry.message().startsWith("membership ")) {
      events.info(entry.source() + " " + entry.message());
    }
  }

  /** The last line that says something, since this was last asked. */
  synchronized String takeLastLine() {
    String line = lastLine;
    lastLine = "";
    return line;
  }

  /** Shows nothing more. Nodes that are stopped on purpose have nothing to warn of. */
  synchronized void mute() {
    muted = true;
  }

  /** Opens the file for each line: nodes say little, and people may delete or rotate it. */
  private void append(String line) {
    try {
      Files.writeString(file, line + "\n", UTF_8, CREATE, APPEND);
      if (Files.size(file) > MAX_FILE_BYTES) {
        Path older = file.resolveSibling(file.getFileName() + ".1");
        Files.move(file, older, StandardCopyOption.REPLACE_EXISTING);
      }
      unwritable = false;
    } catch (IOException e) {
      if (!unwritable) {
        events.warn(String.valueOf(FailureMessages.of("cannot write " + file, e).getMessage()));
      }
      unwritable = true;
    }
  }
}
