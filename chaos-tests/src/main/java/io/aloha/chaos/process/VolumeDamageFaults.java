package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Member;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What can happen to one back end's volume. */
final class VolumeDamageFaults {
  private static final Duration FULL_FOR = Duration.ofSeconds(3);
  private static final String NEARLY_FULL = "disk is nearly full";
  private static final String ROOM_AGAIN = "has room for writes again";
  private static final Pattern DAMAGE =
      Pattern.compile("(log|checkpoint)-\\d+/\\S+ is damaged at offset \\d+");

  private final ProcessCluster cluster;
  private final FaultContext context;

  VolumeDamageFaults(ProcessCluster cluster, FaultContext context) {
    this.cluster = cluster;
    this.context = context;
  }

  void wipe(FaultVictim chosen) throws IOException {
    ChaosNode victim = chosen.victim();
    context.strike("kill -9 of " + victim + ", and its folder wiped", List.of());
    Optional<Long> old = volumeId(victim);
    new KillFaults(cluster, context).killWhileSpare(victim);
    victim.volume().wipe();
    victim.start();
    context.await(
        victim + " to join with a new volume",
        () -> {
          cluster.checkAlive();
          Optional<Long> now = volumeId(victim);
          return now.isPresent() && !now.equals(old);
        });
    context.tookEffect(victim + " joined again with a new volume id");
  }

  /** Flips a bit in the queues that are chosen from the victim's volume once it is dead. */
  void flip(FaultVictim chosen, Function<DamageableVolume, List<Path>> queues) throws IOException {
    ChaosNode victim = chosen.victim();
    context.strike("kill -9 of " + victim, List.of());
    new KillFaults(cluster, context).killWhileSpare(victim);
    List<String> places = victim.volume().flip(queues.apply(victim.volume()), context.random());
    if (places.isEmpty()) {
      throw new IllegalStateException(victim + " has no file of that kind with data in it");
    }
    context.strike("a bit flipped in " + String.join(" and ", places), List.of());
    long mark = victim.logMark();
    victim.start();
    // It replays before it listens, so by then it has met the damage or overlooked it.
    context.await(
        victim + " to start",
        () -> !victim.isAlive() || victim.logSince(mark).contains("started as"));
    DAMAGE
        .matcher(victim.logSince(mark))
        .results()
        .map(MatchResult::group)
        .findFirst()
        .ifPresentOrElse(
            line -> context.tookEffect(victim + " said: " + line),
            () -> context.violated(victim + " did not notice the bit flipped in " + places));
  }

  /** A node may end when a write fails. It is then started again while its disk is still full. */
  void fill(FaultVictim chosen) throws IOException {
    ChaosNode victim = chosen.victim();
    LoopDevice device = cluster.machine().device(victim);
    context.strike("the disk of " + victim + " filled", List.of());
    long mark = victim.logMark();
    device.fill();
    chosen.release();
    awaitNotice(victim, mark);
    context.hold(FULL_FOR);
    if (victim.isAlive()) {
      context.tookEffect(victim + " said: " + NEARLY_FULL);
    } else {
      context.tookEffect("it ended with: " + victim.lastWords());
      mark = victim.logMark();
      victim.start();
      awaitNotice(victim, mark, "started as");
    }
    device.free();
    long since = mark;
    context.hold(Duration.ofSeconds(1));
    context.await(
        victim + " to find room", () -> !victim.isAlive() || hasRoom(victim.logSince(since)));
    if (!victim.isAlive()) {
      victim.start();
    }
  }

  private void awaitNotice(ChaosNode victim, long mark, String... otherSigns) {
    context.await(
        victim + " to notice its full disk",
        () -> {
          String log = victim.logSince(mark);
          return !victim.isAlive()
              || log.contains(NEARLY_FULL)
              || Stream.of(otherSigns).anyMatch(log::contains);
        });
  }

  private static boolean hasRoom(String log) {
    return log.lastIndexOf(ROOM_AGAIN) >= log.lastIndexOf(NEARLY_FULL);
  }

  private Optional<Long> volumeId(ChaosNode node) {
    return cluster.membership().member(node.name()).map(Member::identity);
  }
}
