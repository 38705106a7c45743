package io.aloha.tools.local;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.document.MalformedDocumentException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a data folder's membership says that it holds. */
public enum DataFolderContents {
  /** Nothing, unless the membership was lost and the volumes tell otherwise. */
  UNKNOWN,
  UNFINISHED_RESTORE,
  CLUSTER;

  /** Looks without locking or making the folder. */
  public static DataFolderContents of(Path data) {
    try {
      String text =
          Files.readString(DataFolder.documentsIn(data).resolve(DocumentCodec.MEMBERSHIP));
      return DocumentCodec.readMembership(text).agenda().isRestoring()
          ? UNFINISHED_RESTORE
          : CLUSTER;
    } catch (IOException | MalformedDocumentException e) {
      return UNKNOWN;
    }
  }
}
