package io.aloha.tools.client;

import io.aloha.cluster.HaltException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Puts failures into words for a terminal. */
public final class FailureMessages {
  private FailureMessages() {}

  /** Joins what was being tried, such as "cannot read FILE", to the system's reason. */
  public static HaltException of(String attempt, IOException cause) {
    return new HaltException(attempt + ": " + reason(cause));
  }

  /** The text with line breaks and control characters made harmless. */
  public static String oneLine(String text) {
    return text.strip().replaceAll("\\s*\\R\\s*", " ").replaceAll("[\\p{Cc}\\p{Cf}&&[^\\t]]", "?");
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof FileAlreadyExistsException exists) {
      return exists.getFile() + " is not a folder";
    }
    if (cause instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return cause.getMessage() == null ? cause.toString() : cause.getMessage();
  }
}
