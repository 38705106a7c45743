package io.aloha.engine.manager;

import io.aloha.engine.host.Meters;
import io.aloha.engine.link.Links;
import io.aloha.engine.link.Watch;
import io.aloha.engine.membership.Member;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.RecoveryMessage;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The primary epoch manager's work under one membership version: a recovery, then epochs. */
final class Reign {
  private final Links links;
  private final LongSupplier timeMillis;
  private final Watch watch;
  private final Meters meters;
  private final long beganAt;
  private final Recovery recovery;
  private final Map<String, Long> expiries = new HashMap<>();
  private final Map<String, EpochMessage.Chores> chores = new HashMap<>();
  private boolean pending;
  private boolean crowded;
  private @Nullable Sequencer sequencer;

  Reign(
      Links links,
      @Nullable Membership previous,
      Set<Long> shortVolumes,
      LongSupplier timeMillis,
      Watch watch,
      Meters meters) {
    this.meters = meters;
    beganAt = meters.now();
    this.watch = watch;
    this.links = links;
    this.timeMillis = timeMillis;
    recovery = new Recovery(links, previous, shortVolumes);
  }

  /** Says whether the message was one for this stage. */
  boolean handle(Member sender, Message message) {
    if (message instanceof EpochMessage.Expiry expiry) {
      expiries.put(sender.name(), expiry.timeMillis());
    } else if (message instanceof EpochMessage.Chores report) {
      chores.put(sender.name(), report);
      pending = chores.values().stream().anyMatch(EpochMessage.Chores::pending);
      crowded = chores.values().stream().anyMatch(EpochMessage.Chores::crowded);
    } else if (sequencer != null && message instanceof EpochMessage step) {
      sequencer.handle(sender, step);
    } else if (sequencer == null && message instanceof RecoveryMessage step) {
      recovery.handle(sender, step);
      if (recovery.isSettled()) {
        sequencer =
            new Sequencer(
                links, recovery.outcome(timeMillis.getAsLong()), timeMillis, watch, meters);
      }
    } else {
      return false;
    }
    return true;
  }

  void flush() {
    if (sequencer != null) {
      boolean recovering = !sequencer.isServing();
      sequencer.flush(pending && !crowded, crowded);
      if (recovering && sequencer.isServing()) {
        meters.took(Meters.Stage.RECOVERY, beganAt);
      }
    }
  }

  void tick() {
    if (sequencer != null) {
      sequencer.tick();
      long now = timeMillis.getAsLong();
      if (expiries.values().stream().anyMatch(expiry -> expiry <= now)) {
        sequencer.demandIfIdle();
      }
    }
  }

  long flushDelayMillis() {
    return sequencer == null ? Long.MAX_VALUE : sequencer.grantDelayMillis();
  }

  boolean isServing() {
    return sequencer != null && sequencer.isServing();
  }
}
