package io.aloha.bench.experiment;

import io.aloha.bench.process.BenchException;
import io.aloha.bench.report.CommitComparison;
import io.aloha.tools.release.CommitBuilder;
import java.io.IOException;
import java.nio.file.Path;

/** The past commit that the working tree is compared with. */
public record PeerCommit(CommitBuilder builder, String hash) {
  private static final int SHORT_HASH_LENGTH = 7;

  /** The short hash, as it appears in the ids of points. */
  String name() {
    return hash.substring(0, SHORT_HASH_LENGTH);
  }

  CommitComparison comparison() {
    return new CommitComparison(name());
  }

  /** The commit's server, which the first call builds if it is not in the cache. */
  public Path serverJar() {
    try {
      return builder.serverJar(hash);
    } catch (IOException e) {
      throw new BenchException("--peer: " + e.getMessage());
    }
  }
}
