package io.aloha.server.backup;

import io.aloha.server.backup.stored.Location;
import java.util.List;
import java.util.Optional;

/** A location whose every call is retried, so that a hiccup costs one file and not the whole. */
public record PatientLocation(Location inner, Patience patience) implements Location {
  @Override
  public Optional<byte[]> read(String path) {
    return patience.retry(() -> inner.read(path));
  }

  @Override
  public boolean create(String path, byte[] content) {
    return patience.retry(() -> inner.create(path, content));
  }

  @Override
  public List<String> list(String folder) {
    return patience.retry(() -> inner.list(folder));
  }

  @Override
  public void delete(String path) {
    patience.run(() -> inner.delete(path));
  }

  @Override
  public void deleteFolder(String folder) {
    patience.run(() -> inner.deleteFolder(folder));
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
