package io.aloha.tools.backup.stored;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tree of files, with paths such as {@code a/b/c}. Any thread may use it, and every call may be
 * repeated. Failures are {@link BackupException}s.
 */
public interface BackupLocation extends AutoCloseable {
  /** No tool writes a larger file, nor could hold one. */
  int LARGEST_FILE = Integer.MAX_VALUE - 16;

  /**
   * Takes a folder or {@code s3://BUCKET/PREFIX}, and touches neither yet.
   *
   * @throws IllegalArgumentException with a message for people
   */
  static BackupLocation of(String text, @Nullable URI endpoint, @Nullable String region) {
    if (text.startsWith("s3://")) {
      return S3Location.of(text, endpoint, region);
    }
    if (text.isEmpty() || text.matches("(?s)[A-Za-z0-9]+://.*")) {
      throw new IllegalArgumentException(
          "'" + text + "' is neither a folder nor s3://BUCKET/PREFIX");
    }
    if (endpoint != null || region != null) {
      throw new IllegalArgumentException(
          "an S3 endpoint or region needs a location like s3://BUCKET/PREFIX, not '" + text + "'");
    }
    return folder(Path.of(text));
  }

  static BackupLocation folder(Path folder) {
    return new FolderLocation(folder.toAbsolutePath().normalize());
  }

  Optional<byte[]> read(String path);

  /** Makes a whole and durable file, or returns false and changes nothing if there is one. */
  boolean create(String path, byte[] content);

  /** The names of the files and folders directly in a folder, sorted. It need not exist. */
  List<String> list(String folder);

  /** Deletes a file, if it is there. */
  void delete(String path);

  /** Deletes a folder with all that is in it, if it is there. */
  void deleteFolder(String folder);

  /** The full name of a path, or of the location itself if the path is empty. */
  String describe(String path);

  @Override
  void close();
}
