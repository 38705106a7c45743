package io.aloha.server.local;

import io.aloha.crds.document.Documents;
import io.aloha.crds.document.MalformedDocumentException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a data folder's membership says that it holds. */
public enum Contents {
  /** Nothing, unless the membership was lost and the volumes tell otherwise. */
  UNKNOWN,
  UNFINISHED_RESTORE,
  CLUSTER;

  /** Looks without locking or making the folder. */
  public static Contents of(Path data) {
    try {
      String text = Files.readString(DataFolder.documentsIn(data).resolve(Documents.MEMBERSHIP));
      return Documents.readMembership(text).agenda().isRestoring() ? UNFINISHED_RESTORE : CLUSTER;
    } catch (IOException | MalformedDocumentException e) {
      return UNKNOWN;
    }
  }
}
