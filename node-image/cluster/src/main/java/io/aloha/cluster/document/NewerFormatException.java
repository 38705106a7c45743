package io.aloha.cluster.document;

/** A later release wrote this document. It is not damaged, and must not be replaced. */
public final class NewerFormatException extends RuntimeException {
  private static final long serialVersionUID = 1;

  NewerFormatException(String document, long format, int known) {
    super(
        "the %s has format %d, but this release reads only up to %d; run a newer release"
            .formatted(document, format, known));
  }
}
