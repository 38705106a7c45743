package io.aloha.tools.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The location that a tool reads, with or without its flag. */
final class FromFlag {
  @Parameters(arity = "0..1", paramLabel = "LOCATION", description = S3Flags.LOCATION)
  private @Nullable String bare;

  @Option(names = "--from", paramLabel = "LOCATION", description = "The same, as an option.")
  private @Nullable String flagged;

  String location(BackupToolCommand tool) {
    String given = bare == null ? flagged : bare;
    if (given == null || (bare != null && flagged != null)) {
      throw tool.misuse("give one location: a folder, or s3://BUCKET/PREFIX");
    }
    return given;
  }
}
