package io.aloha.chaos.simulator.fault;

import static io.aloha.engine.membership.Component.BACKEND;
import static io.aloha.engine.membership.Component.EPOCH_MANAGER;
import static io.aloha.engine.membership.Component.FRONTEND;

import io.aloha.engine.membership.Component;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Faults in a row, each set off by the one before, so that it meets the recovery from that. */
record Plot(List<Plot.Blow> blows) {
  /**
   * One fault of a plot.
   *
   * @param moment null to strike at once
   * @param target the kind of node to strike, if one takes part in that moment
   */
  record Blow(Fault fault, @Nullable Moment moment, Component target) {}

  /** Sequences that chance alone finds too seldom. */
  static final List<Plot> KNOWN =
      List.of(
          // One partition forgets a capped batch, and the cap that cuts it is only half sent.
          of(
              new Blow(Fault.PARTITION_BLACKOUT, Moment.CAP, BACKEND),
              new Blow(Fault.CAP_HALF_SENT, Moment.ADOPTION, EPOCH_MANAGER)),
          // What was just acknowledged must come back from the disks alone.
          of(new Blow(Fault.BLACKOUT, Moment.COMMIT, BACKEND)),
          // A replica returns, and is at once relied on.
          of(
              new Blow(Fault.CRASH, null, BACKEND),
              new Blow(Fault.CRASH, Moment.PROMOTION, BACKEND)),
          // A front end dies with a batch half sent, and so does the one that settles it.
          of(
              new Blow(Fault.CRASH, Moment.BATCH, FRONTEND),
              new Blow(Fault.CRASH, Moment.SETTLEMENT, FRONTEND)),
          of(new Blow(Fault.SPLIT_BRAIN, null, FRONTEND)));

  /** Sequences for a reshard that is under way. */
  static final List<Plot> IN_A_RESHARD =
      List.of(
          of(
              new Blow(Fault.CRASH, Moment.RESHARD_STEP, BACKEND),
              new Blow(Fault.CRASH, Moment.RESHARD_STEP, EPOCH_MANAGER),
              new Blow(Fault.BLACKOUT, Moment.RESHARD_STEP, BACKEND)),
          of(
              new Blow(Fault.DELAY, Moment.RESHARD_STEP, BACKEND),
              new Blow(Fault.PARTITION_BLACKOUT, Moment.EXPORT, BACKEND),
              new Blow(Fault.CAP_HALF_SENT, Moment.RESHARD_STEP, EPOCH_MANAGER)),
          of(
              new Blow(Fault.RESHARD, Moment.RESHARD_STEP, BACKEND),
              new Blow(Fault.RESHARD, Moment.RESHARD_STEP, BACKEND),
              new Blow(Fault.WIPED_DISK, Moment.RESHARD_STEP, BACKEND)));

  private static Plot of(Blow... blows) {
    return new Plot(List.of(blows));
  }

  Plot rest() {
    return new Plot(blows.subList(1, blows.size()));
  }
}
