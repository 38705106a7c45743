package io.aloha.tools.cli;

import io.aloha.tools.backup.stored.BackupLocation;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags that say where a bucket is. */
final class S3Flags {
  static final String LOCATION = "A folder, or s3://BUCKET/PREFIX.";

  @Option(
      names = "--s3-endpoint",
      paramLabel = "URL",
      description = "An S3-compatible server (default: AWS).")
  private @Nullable URI endpoint;

  @Option(
      names = "--s3-region",
      paramLabel = "REGION",
      description = "The bucket's region (default: AWS_REGION, or us-east-1).")
  private @Nullable String region;

  boolean isGiven() {
    return endpoint != null || region != null;
  }

  BackupLocation open(String location, CommandLine command) {
    try {
      return BackupLocation.of(location, endpoint, region);
    } catch (IllegalArgumentException wrong) {
      throw new ParameterException(command, String.valueOf(wrong.getMessage()));
    }
  }
}
