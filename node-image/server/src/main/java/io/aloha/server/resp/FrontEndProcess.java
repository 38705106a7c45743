package io.aloha.server.resp;

import io.aloha.cluster.membership.Membership;
import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.session.statistics.InfoReport;
import io.aloha.engine.session.statistics.InfoReport.Section;
import io.aloha.engine.session.statistics.ProcessInfo;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The clocks and timers of a front end's process, and what INFO says about it. */
final class FrontEndProcess implements ProcessInfo {
  private static final int RUN_ID_BYTES = 20;

  /** What Linux reports times in, on every architecture that the JDK runs on. */
  private static final double TICKS_PER_SECOND = 100;

  /** Among the fields of /proc/self/stat that follow the program's name. */
  private static final int USER_TICKS = 11;

  private static final int SYSTEM_TICKS = 12;

  private final Vertx vertx;
  private final Supplier<NodeStatus> status;
  private final Runnable flush;
  private final long startNanos = System.nanoTime();
  private final String runId;
  private volatile int port;

  FrontEndProcess(Vertx vertx, Supplier<NodeStatus> status, Runnable flush) {
    this.vertx = vertx;
    this.status = status;
    this.flush = flush;
    byte[] random = new byte[RUN_ID_BYTES];
    ThreadLocalRandom.current().nextBytes(random);
    runId = HexFormat.of().formatHex(random);
  }

  void listensOn(int actualPort) {
    port = actualPort;
  }

  @Override
  public long elapsedMicros() {
    return (System.nanoTime() - startNanos) / 1_000;
  }

  @Override
  public long wallMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public void after(long millis, Runnable task) {
    vertx.setTimer(
        millis,
        id -> {
          task.run();
          flush.run();
        });
  }

  @Override
  public void describe(InfoReport info) {
    Runtime runtime = Runtime.getRuntime();
    String version = FrontEndProcess.class.getPackage().getImplementationVersion();
    info.add(Section.SERVER, "aloha_version", Objects.requireNonNullElse(version, "unpackaged"))
        .add(
            Section.SERVER,
            "os",
            System.getProperty("os.name")
                + " "
                + System.getProperty("os.version")
                + " "
                + System.getProperty("os.arch"))
        .add(Section.SERVER, "process_id", ProcessHandle.current().pid())
        .add(Section.SERVER, "run_id", runId)
        .add(Section.SERVER, "tcp_port", port)
        .add(Section.SERVER, "server_time_usec", TimeUnit.MILLISECONDS.toMicros(wallMillis()))
        .add(Section.SERVER, "uptime_in_seconds", TimeUnit.MICROSECONDS.toSeconds(elapsedMicros()))
        .add(Section.SERVER, "uptime_in_days", TimeUnit.MICROSECONDS.toDays(elapsedMicros()))
        .add(Section.CLIENTS, "maxclients", RespServer.MAX_CONNECTIONS)
        .addBytes("aloha_frontend_heap", runtime.totalMemory() - runtime.freeMemory())
        .addBytes("aloha_frontend_max_heap", runtime.maxMemory());
    describeCluster(info);
    if (info.wants(Section.CPU)) {
      describeProcessor(info);
    }
  }

  private void describeCluster(InfoReport info) {
    NodeStatus now = status.get();
    Membership membership = now.membership();
    boolean restoring = membership != null && membership.agenda().isRestoring();
    info.add(Section.PERSISTENCE, "loading", restoring ? 1 : 0)
        .add(Section.PERSISTENCE, "aof_enabled", 1)
        .add(Section.ALOHA, "aloha_ready", now.complete() ? 1 : 0)
        .add(
            Section.ALOHA,
            "aloha_membership_version",
            membership == null ? 0 : membership.version())
        .add(Section.ALOHA, "aloha_partitions", membership == null ? 0 : membership.partitions());
  }

  private static void describeProcessor(InfoReport info) {
    try {
      String stat = Files.readString(Path.of("/proc/self/stat"));
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      info.add(Section.CPU, "used_cpu_sys", seconds(fields[SYSTEM_TICKS]))
          .add(Section.CPU, "used_cpu_user", seconds(fields[USER_TICKS]));
    } catch (IOException | IndexOutOfBoundsException | NumberFormatException notLinux) {
      // The JDK knows only the sum of the two, so the section stays empty.
    }
  }

  private static String seconds(String ticks) {
    return InfoReport.decimal((double) Long.parseLong(ticks) / TICKS_PER_SECOND);
  }
}
