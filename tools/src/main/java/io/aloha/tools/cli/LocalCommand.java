package io.aloha.tools.cli;

import io.aloha.cluster.membership.Levels;
import io.aloha.engine.host.EventLog;
import io.aloha.server.log.LogFormat;
import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.local.LocalCluster;
import io.aloha.tools.local.LocalResource;
import io.aloha.tools.local.ResourceFileWatcher;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a cluster in the foreground until the process is told to end. */
@Command(
    description = {
      "Runs a cluster on this machine until Ctrl-C.",
      "Each node is a process that is restarted when it dies. Edits to FILE are followed."
    },
    sortOptions = false)
final class LocalCommand implements Callable<Integer> {
  private static final String DEFAULT_NAME = "local";

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "An AlohaCluster resource (default: one with every default).")
  private @Nullable Path file;

  @Option(
      names = "--port",
      paramLabel = "P",
      converter = PortConverter.class,
      description = "Front ends listen at P, P+1, ... (default: ${DEFAULT-VALUE}).")
  private int port = PortConverter.DEFAULT;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where data and logs are kept (default: ${DEFAULT-VALUE}).")
  private Path data = Path.of("aloha-data");

  @Option(
      names = "--procedures",
      paramLabel = "PATH",
      description = "A jar of procedures for FCALL, or a folder of jars. Repeatable.")
  private List<Path> procedures = new ArrayList<>();

  @Option(
      names = "--level",
      paramLabel = "N|Latest",
      converter = LevelConverter.class,
      description =
          "Raise the cluster to this level, for good, in place of FILE's spec.level. With neither, a new cluster starts at the latest level, and an existing one keeps its own.")
  private int level = Levels.UNSET;

  @Option(names = "--in-process", description = "Run every node in this one process.")
  private boolean inProcess;

  @Option(
      names = "--metrics",
      description = "Serve metrics, at the addresses in DIR/metrics-targets.json.")
  private boolean metrics;

  @Mixin private final AccessFlags access = new AccessFlags();
  @Mixin private final RestoreFlags restore = new RestoreFlags();
  @Spec private @Nullable CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    LogFormat.checkChoice();
    EventLog events = new TerminalEvents();
    Optional<ResourceFileWatcher> followed =
        Optional.ofNullable(file).map(ResourceFileWatcher::new);
    LocalResource resource =
        followed.map(ResourceFileWatcher::first).orElseGet(() -> LocalResource.named(DEFAULT_NAME));
    Optional<RestoreSource> source =
        restore.pending(
            data, resource.wantedLevel(level), Objects.requireNonNull(spec).commandLine(), events);
    if (resource.spec().backup != null || resource.spec().restore != null) {
      events.warn(
          "Only the operator acts on spec.backup and spec.restore; here, use 'aloha backup' and"
              + " --restore");
    }
    LocalCluster.Site site =
        access
            .guard(new LocalCluster.Site(data, port, inProcess, procedures, source.isPresent()))
            .withMetrics(metrics)
            .withLevel(level);
    if (resource.spec().security.clientTls && site.access().tls() == null) {
      events.warn(
          "Only the operator acts on spec.security.clientTls; here, clients get TLS from"
              + " --client-tls");
    }
    try (LocalCluster cluster = LocalCluster.open(resource, site, events)) {
      DaemonThreads.atExit(cluster::close);
      AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
      FrontEndEndpoint first = cluster.frontEnds().get(0);
      source.ifPresent(from -> inBackground(() -> RestoreFlags.load(from, first, events), failure));
      while (failure.get() == null) {
        cluster.supervise();
        followed.ifPresent(edits -> edits.poll(cluster::apply, events));
        Thread.sleep(LocalCluster.PERIOD.toMillis());
      }
      throw Objects.requireNonNull(failure.get());
    }
  }

  private static void inBackground(
      Runnable work, AtomicReference<@Nullable RuntimeException> failure) {
    Thread thread = DaemonThreads.create("restore", work);
    thread.setUncaughtExceptionHandler(
        (ended, cause) ->
            failure.set(
                cause instanceof RuntimeException known
                    ? known
                    : new IllegalStateException(cause)));
    thread.start();
  }
}
