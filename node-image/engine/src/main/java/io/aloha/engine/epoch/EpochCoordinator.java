package io.aloha.engine.epoch;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.host.Meters;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.RecoveryMessage;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The primary epoch manager's work under one membership version: a recovery, then epochs. */
public final class EpochCoordinator {
  private final MemberLinks links;
  private final LongSupplier timeMillis;
  private final SilenceClock clock;
  private final Meters meters;
  private final long beganAt;
  private final EpochRecovery recovery;
  private final ReplicaComparison comparison;
  private final Map<String, Long> expiries = new HashMap<>();
  private final Map<String, EpochMessage.ReshardWork> reshardWork = new HashMap<>();
  private boolean pending;
  private boolean crowded;
  private @Nullable EpochSequencer sequencer;

  public EpochCoordinator(
      MemberLinks links,
      @Nullable Membership previous,
      Set<Long> shortVolumes,
      LongSupplier timeMillis,
      SilenceClock clock,
      Meters meters) {
    this.meters = meters;
    beganAt = meters.now();
    this.clock = clock;
    this.links = links;
    this.timeMillis = timeMillis;
    recovery = new EpochRecovery(links, previous, shortVolumes);
    comparison = new ReplicaComparison(links, clock, timeMillis);
  }

  public ReplicaComparison comparison() {
    return comparison;
  }

  /** Says whether the message was one for this stage. */
  public boolean handle(Member sender, Message message) {
    if (message instanceof EpochMessage.Expiry expiry) {
      expiries.put(sender.name(), expiry.timeMillis());
    } else if (message instanceof EpochMessage.ReshardWork report) {
      reshardWork.put(sender.name(), report);
      pending = reshardWork.values().stream().anyMatch(EpochMessage.ReshardWork::pending);
      crowded = reshardWork.values().stream().anyMatch(EpochMessage.ReshardWork::crowded);
    } else if (message instanceof EpochMessage.Digest digest) {
      comparison.answered(sender, digest);
    } else if (sequencer != null && message instanceof EpochMessage step) {
      sequencer.handle(sender, step);
    } else if (sequencer == null && message instanceof RecoveryMessage step) {
      recovery.handle(sender, step);
      if (recovery.isSettled()) {
        sequencer =
            new EpochSequencer(
                links, recovery.outcome(timeMillis.getAsLong()), timeMillis, clock, meters);
      }
    } else {
      return false;
    }
    return true;
  }

  public void flush() {
    if (sequencer != null) {
      boolean recovering = !sequencer.isServing();
      sequencer.flush(pending && !crowded, crowded);
      if (recovering && sequencer.isServing()) {
        meters.took(Meters.Stage.RECOVERY, beganAt);
        comparison.ask(sequencer.committedEpoch());
      }
    }
  }

  public void tick() {
    if (sequencer != null) {
      sequencer.tick();
      if (sequencer.isServing()) {
        comparison.ask(sequencer.committedEpoch());
      }
      long now = timeMillis.getAsLong();
      if (expiries.values().stream().anyMatch(expiry -> expiry <= now)) {
        sequencer.demandIfIdle();
      }
    }
  }

  public long flushDelayMillis() {
    return sequencer == null ? Long.MAX_VALUE : sequencer.grantDelayMillis();
  }

  public boolean isServing() {
    return sequencer != null && sequencer.isServing();
  }
}
