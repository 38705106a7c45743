package io.aloha.server.security;

import io.aloha.cluster.HaltException;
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
record FileSnapshot(Path path, String bytes, String problem) {
  private static final int MAX_BYTES = 1 << 20;
  private static final String MISSING = "is missing";

  static FileSnapshot read(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      return bytes.length > MAX_BYTES
          ? new FileSnapshot(path, "", "is larger than 1 MiB")
          : new FileSnapshot(path, new String(bytes, StandardCharsets.ISO_8859_1), "");
    } catch (NoSuchFileException e) {
      return new FileSnapshot(path, "", MISSING);
    } catch (AccessDeniedException e) {
      return new FileSnapshot(path, "", "cannot be read (permission denied)");
    } catch (IOException e) {
      return new FileSnapshot(path, "", "cannot be read (" + e.getMessage() + ")");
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
