package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupLocation;
import java.util.List;
import java.util.Optional;

/** A location whose every call is retried, so that a hiccup costs one file and not the whole. */
public record RetryingLocation(BackupLocation inner, RetryPolicy retries)
    implements BackupLocation {
  @Override
  public Optional<byte[]> read(String path) {
    return retries.retry(() -> inner.read(path));
  }

  @Override
  public boolean create(String path, byte[] content) {
    return retries.retry(() -> inner.create(path, content));
  }

  @Override
  public List<String> list(String folder) {
    return retries.retry(() -> inner.list(folder));
  }

  @Override
  public void delete(String path) {
    retries.run(() -> inner.delete(path));
  }

  @Override
  public void deleteFolder(String folder) {
    retries.run(() -> inner.deleteFolder(folder));
  }

  @Override
  public String describe(String path) {
    return inner.describe(path);
  }

  @Override
  public void close() {
    inner.close();
  }
}
