package io.aloha.tools.cli;

import io.aloha.cluster.HaltException;
import io.aloha.tools.backup.RetryPolicy;
import io.aloha.tools.backup.RetryingLocation;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.client.FrontEndEndpoint;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What {@code aloha backup} and its subcommands share: a location, retries and a report. */
abstract class BackupToolCommand implements Runnable {
  private static final int DEFAULT_RETRY_SECONDS = 60;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final S3Flags s3 = new S3Flags();

  @Option(
      names = "--patience",
      paramLabel = "SECONDS",
      converter = PositiveConverter.class,
      description =
          "How long to retry a step that fails (default: 60, but do not wait for the cluster to start).")
  private @Nullable Integer retrySeconds;

  @Option(names = "--json", description = "Print a JSON object on each line.")
  private boolean json;

  @Option(
      names = "--result-file",
      paramLabel = "FILE",
      description = "Write the result there too, as JSON.")
  private @Nullable Path resultFile;

  /** The text of the flag that names the location. */
  abstract String location();

  abstract void run(BackupLocation location, BackupReport report);

  @Override
  public final void run() {
    CommandLine parent = command().getParent();
    if (parent != null && !parent.getParseResult().matchedOptions().isEmpty()) {
      throw misuse("options go after '" + command().getCommandName() + "'");
    }
    BackupReport report = new BackupReport(command().getCommandName(), json, resultFile);
    try (BackupLocation location = s3.open(location(), command())) {
      run(location, report);
    } catch (BackupException failure) {
      report.failed(failure);
      throw failure;
    } catch (HaltException failure) {
      report.failed(new BackupException(Reason.UNAVAILABLE, "%s", failure.getMessage()));
      throw failure;
    }
  }

  final RetryPolicy retryPolicy(BackupReport report) {
    int seconds = Objects.requireNonNullElse(retrySeconds, DEFAULT_RETRY_SECONDS);
    return new RetryPolicy(Duration.ofSeconds(seconds), report);
  }

  final BackupLocation retrying(BackupLocation location, BackupReport report) {
    return new RetryingLocation(location, retryPolicy(report));
  }

  /** A person who gave the wrong port should hear so at once. */
  final FrontEndEndpoint reach(EndpointFlags flags) {
    FrontEndEndpoint frontEnd = flags.endpoint();
    if (retrySeconds == null) {
      frontEnd.statusJson();
    }
    return frontEnd;
  }

  final ParameterException misuse(String problem) {
    return new ParameterException(command(), problem);
  }

  private CommandLine command() {
    return Objects.requireNonNull(spec).commandLine();
  }
}
