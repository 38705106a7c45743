package io.aloha.chaos.simulator.fault;

import static io.aloha.cluster.membership.Component.BACKEND;
import static io.aloha.cluster.membership.Component.EPOCH_MANAGER;
import static io.aloha.cluster.membership.Component.FRONTEND;

import io.aloha.cluster.membership.Component;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Faults in a row, each set off by the one before, so that it meets the recovery from that. */
record FaultChain(List<FaultChain.Link> links) {
  /**
   * One fault of a chain.
   *
   * @param step null to inject the fault at once
   * @param target the kind of node that it hits, if one takes part in that step
   */
  record Link(FaultKind fault, @Nullable ProtocolStep step, Component target) {}

  /** Sequences that chance alone finds too seldom. */
  static final List<FaultChain> KNOWN =
      List.of(
          // One partition forgets a capped batch, and the cap that cuts it is only half sent.
          of(
              new Link(FaultKind.PARTITION_BLACKOUT, ProtocolStep.CAP, BACKEND),
              new Link(FaultKind.CAP_HALF_SENT, ProtocolStep.ADOPTION, EPOCH_MANAGER)),
          // What was just acknowledged must come back from the disks alone.
          of(new Link(FaultKind.BLACKOUT, ProtocolStep.COMMIT, BACKEND)),
          // A replica returns, and is at once relied on.
          of(
              new Link(FaultKind.CRASH, null, BACKEND),
              new Link(FaultKind.CRASH, ProtocolStep.PROMOTION, BACKEND)),
          // A front end dies with a batch half sent, and so does the one that settles it.
          of(
              new Link(FaultKind.CRASH, ProtocolStep.BATCH, FRONTEND),
              new Link(FaultKind.CRASH, ProtocolStep.SETTLEMENT, FRONTEND)),
          of(new Link(FaultKind.SPLIT_BRAIN, null, FRONTEND)));

  /** Sequences for a reshard that is under way. */
  static final List<FaultChain> IN_A_RESHARD =
      List.of(
          of(
              new Link(FaultKind.CRASH, ProtocolStep.RESHARD_STEP, BACKEND),
              new Link(FaultKind.CRASH, ProtocolStep.RESHARD_STEP, EPOCH_MANAGER),
              new Link(FaultKind.BLACKOUT, ProtocolStep.RESHARD_STEP, BACKEND)),
          of(
              new Link(FaultKind.DELAY, ProtocolStep.RESHARD_STEP, BACKEND),
              new Link(FaultKind.PARTITION_BLACKOUT, ProtocolStep.EXPORT, BACKEND),
              new Link(FaultKind.CAP_HALF_SENT, ProtocolStep.RESHARD_STEP, EPOCH_MANAGER)),
          of(
              new Link(FaultKind.RESHARD, ProtocolStep.RESHARD_STEP, BACKEND),
              new Link(FaultKind.RESHARD, ProtocolStep.RESHARD_STEP, BACKEND),
              new Link(FaultKind.WIPED_DISK, ProtocolStep.RESHARD_STEP, BACKEND)));

  private static FaultChain of(Link... links) {
    return new FaultChain(List.of(links));
  }

  FaultChain rest() {
    return new FaultChain(links.subList(1, links.size()));
  }
}
