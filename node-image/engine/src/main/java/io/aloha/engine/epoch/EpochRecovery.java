package io.aloha.engine.epoch;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The one procedure that follows every new membership version: hear from all members, have the open
 * epochs settled, and hand over the caps that close them. An epoch is open unless some in-sync
 * replica knows it to be committed, however many hold a cap for it.
 */
final class EpochRecovery {
  /**
   * What the sequencer starts from.
   *
   * @param base the newest committed epoch
   * @param caps one for each open epoch, in order, superseding any older one
   * @param freshEpoch above any that a member has seen
   */
  record Outcome(Cap base, List<Cap> caps, long freshEpoch) {
    Cap last() {
      return caps.isEmpty() ? base : caps.get(caps.size() - 1);
    }
  }

  private final MemberLinks links;
  private final Membership membership;
  private final @Nullable Membership previous;
  private final Set<Long> shortVolumes;
  private final Map<Member, RecoveryMessage.Adopted> adopted = new LinkedHashMap<>();
  private final Map<Long, List<Long>> settled = new HashMap<>();
  private final TreeMap<Long, List<Cap>> open = new TreeMap<>();
  private final Set<Long> unsettled = new TreeSet<>();
  private int frontEndsAwaited;
  private long highestEpoch;
  private Cap base = Cap.ORIGIN;
  private boolean settling;

  /**
   * It adds to {@code shortVolumes} any volume that lacks a committed epoch, and then waits for the
   * next version.
   */
  EpochRecovery(MemberLinks links, @Nullable Membership previous, Set<Long> shortVolumes) {
    this.links = links;
    this.previous = previous;
    this.shortVolumes = shortVolumes;
    membership = links.membership();
    frontEndsAwaited = membership.all(Component.FRONTEND).size();
  }

  void handle(Member sender, RecoveryMessage message) {
    if (message instanceof RecoveryMessage.Joined joined) {
      highestEpoch = Math.max(highestEpoch, joined.highestEpoch());
      frontEndsAwaited--;
    } else if (message instanceof RecoveryMessage.Adopted report) {
      adopted.put(sender, report);
    } else if (message instanceof RecoveryMessage.Settled verdict) {
      settled.put(verdict.frontEnd(), verdict.lastBatches());
      unsettled.remove(verdict.frontEnd());
    }
    if (!settling && frontEndsAwaited == 0 && adopted.size() == membership.inSync().size()) {
      base = newestCommitted();
      if (!rebaseForced() && allHaveBase()) {
        settle();
      }
    }
  }

  private Cap newestCommitted() {
    return adopted.values().stream()
        .map(RecoveryMessage.Adopted::committed)
        .max(Comparator.comparingLong(Cap::epoch))
        .orElseThrow();
  }

  private boolean rebaseForced() {
    List<Member> forced =
        adopted.keySet().stream()
            .filter(member -> requireNonNull(adopted.get(member)).forced())
            .toList();
    forced.forEach(adopted::remove);
    links.send(forced, new RecoveryMessage.Rebase(base));
    return !forced.isEmpty();
  }

  private boolean allHaveBase() {
    boolean all = true;
    for (Map.Entry<Member, RecoveryMessage.Adopted> entry : adopted.entrySet()) {
      RecoveryMessage.Adopted report = entry.getValue();
      if (report.committed().epoch() < base.epoch()
          && report.caps().stream().noneMatch(cap -> cap.epoch() == base.epoch())) {
        shortVolumes.add(entry.getKey().identity());
        all = false;
      }
    }
    return all;
  }

  private void settle() {
    settling = true;
    for (RecoveryMessage.Adopted report : adopted.values()) {
      report.epochs().forEach(epoch -> open.computeIfAbsent(epoch, unused -> new ArrayList<>()));
      report.caps().forEach(cap -> requireNonNull(open.get(cap.epoch())).add(cap));
      unsettled.addAll(report.frontEnds());
    }
    open.headMap(base.epoch(), true).clear();
    for (long frontEnd : unsettled) {
      List<RecoveryMessage.Limit> limits = new ArrayList<>();
      open.forEach(
          (epoch, caps) ->
              limits.add(
                  new RecoveryMessage.Limit(
                      epoch,
                      caps.stream()
                          .mapToLong(cap -> cap.lastBatch(frontEnd))
                          .min()
                          .orElse(Long.MAX_VALUE))));
      settlerOf(frontEnd)
          .ifPresent(
              settler ->
                  links.send(
                      settler,
                      new RecoveryMessage.Settle(frontEnd, base.lastBatch(frontEnd), limits)));
    }
  }

  /** Itself, else its backup, else the first front end. */
  private Optional<Member> settlerOf(long frontEnd) {
    return withIdentity(membership, frontEnd)
        .or(() -> backupOf(frontEnd))
        .or(() -> membership.all(Component.FRONTEND).stream().findFirst());
  }

  private Optional<Member> backupOf(long frontEnd) {
    return Optional.ofNullable(previous)
        .flatMap(old -> withIdentity(old, frontEnd).flatMap(old::backupOf))
        .flatMap(backup -> withIdentity(membership, backup.identity()));
  }

  private static Optional<Member> withIdentity(Membership membership, long frontEnd) {
    return membership.all(Component.FRONTEND).stream()
        .filter(member -> member.identity() == frontEnd)
        .findFirst();
  }

  boolean isSettled() {
    return settling && unsettled.isEmpty();
  }

  /**
   * The caps keep the time, the layout and the level of those they supersede, since an epoch may
   * have been computed with them. An epoch that had no cap was granted under the layout and level
   * of the one before it, since both change only in a fresh epoch, which is empty.
   */
  Outcome outcome(long nowMillis) {
    Map<Long, Long> kept = new TreeMap<>();
    base.kept().forEach(entry -> kept.put(entry.frontEnd(), entry.lastBatch()));
    StoredRecord.Commit known = new StoredRecord.Commit(base.epoch(), base.known().horizon());
    List<Cap> caps = new ArrayList<>();
    Cap last = base;
    for (Map.Entry<Long, List<Cap>> epoch : open.entrySet()) {
      settled.forEach((frontEnd, lastBatches) -> kept.put(frontEnd, lastBatches.get(caps.size())));
      Optional<Cap> superseded =
          epoch.getValue().stream().max(Comparator.comparingLong(Cap::version));
      long time = Math.max(last.timeMillis(), superseded.map(Cap::timeMillis).orElse(nowMillis));
      List<Cap.Kept> entries =
          kept.entrySet().stream()
              .map(entry -> new Cap.Kept(entry.getKey(), entry.getValue()))
              .toList();
      last =
          new Cap(
              epoch.getKey(),
              last.epoch(),
              membership.version(),
              time,
              known,
              entries,
              superseded.orElse(last).layout(),
              superseded.orElse(last).level());
      caps.add(last);
    }
    long used = Math.max(Math.max(highestEpoch, last.epoch()), membership.agenda().leastEpoch());
    return new Outcome(base, caps, used + 1);
  }
}
