package io.aloha.server.security;

import io.aloha.engine.host.HaltException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * What a small file held at one moment.
 *
 * @param bytes one character for each byte
 * @param problem why it could not be read, or empty
 */
record FileText(Path path, String bytes, String problem) {
  private static final int MAX_BYTES = 1 << 20;
  private static final String MISSING = "is missing";

  static FileText read(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      return bytes.length > MAX_BYTES
          ? new FileText(path, "", "is larger than 1 MiB")
          : new FileText(path, new String(bytes, StandardCharsets.ISO_8859_1), "");
    } catch (NoSuchFileException e) {
      return new FileText(path, "", MISSING);
    } catch (AccessDeniedException e) {
      return new FileText(path, "", "cannot be read (permission denied)");
    } catch (IOException e) {
      return new FileText(path, "", "cannot be read (" + e.getMessage() + ")");
    }
  }

  boolean isMissing() {
    return problem.equals(MISSING);
  }

  /** The bytes, or a {@link HaltException} that says why there are none. */
  String require() {
    if (!problem.isEmpty()) {
      throw wrong(problem);
    }
    return bytes;
  }

  HaltException wrong(String what) {
    return new HaltException(path + " " + what);
  }

  /** Leaves out the bytes, which may be a secret. */
  @Override
  public String toString() {
    return path.toString();
  }
}
