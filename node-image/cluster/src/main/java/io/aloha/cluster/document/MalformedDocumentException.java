package io.aloha.cluster.document;

import org.jspecify.annotations.Nullable;

/** The text is not a document of any format. */
public final class MalformedDocumentException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  MalformedDocumentException(String document, @Nullable String problem, Exception cause) {
    super("the " + document + " is malformed: " + problem, cause);
  }
}
