package io.aloha.server.documents;

import java.io.IOException;
import java.util.Optional;

/** The place that holds the two documents as text. Calls block, and come one at a time. */
interface DocumentStorage extends AutoCloseable {
  /**
   * Both documents.
   *
   * @param membership empty if there is none
   */
  record Texts(String topology, String membership, String revision) {}

  /** Fails if the place cannot be reached or has no topology. */
  Texts read() throws IOException;

  /** Returns the new revision, or nothing if the membership was not at {@code revision}. */
  Optional<String> swap(String revision, String membership) throws IOException;

  /** Does ahead of time whatever would make a first swap slow. Follows each read. */
  default void warm() {}

  @Override
  default void close() {}
}
