package io.aloha.tools.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.tools.backup.Archiver;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.client.FrontEndEndpoint;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the archiver in the foreground until the process is told to end. */
@Command(
    name = "archive",
    description = {
      "Archives every committed epoch until Ctrl-C, for restores to a point in time.",
      "It takes a backup by itself whenever the archive has none to start from."
    },
    sortOptions = false)
final class ArchiveCommand extends BackupToolCommand {
  private static final Duration PERIOD = Duration.ofMillis(200);
  private static final Duration REPETITION = Duration.ofSeconds(10);

  @Option(names = "--to", required = true, paramLabel = "LOCATION", description = S3Flags.LOCATION)
  private String to = "";

  @Mixin private final EndpointFlags flags = new EndpointFlags();

  @Option(
      names = "--stalled-after",
      paramLabel = "SECONDS",
      converter = PositiveConverter.class,
      description = "Count as stalled when this far behind (default: ${DEFAULT-VALUE}).")
  private int stalledAfterSeconds = 60;

  @Option(
      names = "--health-port",
      paramLabel = "P",
      converter = PortConverter.class,
      description = "Serve /status, and /ready with 503 while stalled, over HTTP.")
  private @Nullable Integer healthPort;

  @Option(
      names = "--health-host",
      paramLabel = "HOST",
      description = "The address to serve them on (default: ${DEFAULT-VALUE}).")
  private String healthHost = FrontEndEndpoint.LOOPBACK;

  @Option(
      names = "--release",
      description = "Do not archive: let the cluster stop keeping changes for a stopped archiver.")
  private boolean release;

  @Override
  String location() {
    return to;
  }

  @Override
  void run(BackupLocation location, BackupReport report) {
    if (release) {
      Archiver.release(reach(flags), location, retryPolicy(report));
      report.done(
          BackupReport.event("done"),
          "The cluster keeps no more changes for " + location.describe(""));
      return;
    }
    Archiver archiver =
        new Archiver(flags.endpoint(), location, Duration.ofSeconds(stalledAfterSeconds), report);
    if (healthPort != null) {
      ArchiverStatusServer.serve(healthHost, healthPort, () -> event(archiver.status()));
    }
    archiver.start();
    String last = "";
    long saidAt = 0;
    while (true) {
      Archiver.Status status = archiver.status();
      String line = line(status);
      if (!line.equals(last)
          || (report.isForPrograms() && System.nanoTime() - saidAt > REPETITION.toNanos())) {
        report.say(event(status), line);
        last = line;
        saidAt = System.nanoTime();
      }
      LockSupport.parkNanos(PERIOD.toNanos());
    }
  }

  private static String line(Archiver.Status status) {
    if (status.stalled()) {
      return "Not up to date: " + status.message();
    }
    return "Archiving on top of the backup "
        + status.base().orElseThrow()
        + (status.message().isEmpty() ? "" : ", but " + status.message());
  }

  private static ObjectNode event(Archiver.Status status) {
    ObjectNode event = BackupReport.event("archive").put("stalled", status.stalled());
    status
        .last()
        .ifPresent(
            last -> event.put("version", last.through()).put("time", last.time().toString()));
    status.base().ifPresent(base -> event.put("base", base));
    return event.put("message", status.message());
  }
}
