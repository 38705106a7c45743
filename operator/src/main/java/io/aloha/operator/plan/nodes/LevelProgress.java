package io.aloha.operator.plan.nodes;

import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.AlohaClusterStatus.LevelStatus;
import io.aloha.operator.observe.ClusterObservation;
import io.aloha.operator.plan.step.ClusterReadiness;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells which level is in force, and whether it can rise. The epoch manager does the raising. */
public final class LevelProgress {
  private final int current;
  private final int wanted;
  private final @Nullable LevelOutlook outlook;
  private final List<String> heldBackBy;

  private LevelProgress(ClusterObservation seen, Membership membership) {
    current = membership.level();
    wanted = seen.spec().wantedLevel();
    outlook = seen.levels().outlook();
    heldBackBy = outlook == null ? seen.levels().olderManagers() : outlook.heldBackBy();
  }

  /** Gives nothing while there is no membership. */
  public static Optional<LevelProgress> of(ClusterObservation seen) {
    return Optional.ofNullable(seen.membership()).map(found -> new LevelProgress(seen, found));
  }

  public LevelStatus status() {
    return new LevelStatus(current, isUnknown() ? null : canRise(), heldBackBy, message());
  }

  /**
   * Gives nothing once the level is what the spec asks for. Only the last step of a pass may ask
   * this, since the level can rise only after the rollout that brings the newer release.
   */
  public Optional<ClusterReadiness> readiness() {
    ClusterReadiness rising = ClusterReadiness.waiting("RaisingLevel", message());
    if (wanted == Levels.LATEST) {
      // Every pod has the same image by now, so a node that seems older has yet to be heard.
      return outlook != null && (canRise() || !heldBackBy.isEmpty())
          ? Optional.of(rising)
          : Optional.empty();
    }
    if (wanted <= current) {
      return Optional.empty();
    }
    return Optional.of(
        isUnknown() || reachable() >= wanted
            ? rising
            : ClusterReadiness.blocked("LevelHeldBack", message()));
  }

  private int reachable() {
    return outlook == null ? current : outlook.reachable();
  }

  private boolean canRise() {
    return reachable() > current;
  }

  private boolean isUnknown() {
    return outlook == null
        && heldBackBy.isEmpty()
        && (current < Levels.NEWEST || wantsAHigherNumber());
  }

  private boolean wantsAHigherNumber() {
    return wanted != Levels.LATEST && wanted > current;
  }

  private String message() {
    String inForce = "level " + current + " is in force";
    if (wanted != Levels.UNSET && wanted < current) {
      return inForce + "; spec.level asks for " + wanted + ", but a level never falls";
    }
    if (isUnknown()) {
      return inForce + "; no epoch manager has told the operator whether it can rise";
    }
    if (wantsAHigherNumber() && wanted > reachable()) {
      return inForce
          + "; spec.level asks for "
          + wanted
          + (heldBackBy.isEmpty() ? ", which the nodes do not know" : ", but " + nodesHoldItBack());
    }
    if (canRise()) {
      return inForce
          + (wanted > current
              ? ", and is about to rise"
              : "; it can rise to " + reachable() + " once spec.level asks for that");
    }
    return inForce
        + (heldBackBy.isEmpty() ? ", and no higher one is known" : "; " + nodesHoldItBack());
  }

  private String nodesHoldItBack() {
    return "these nodes run an older release or do not answer: "
        + FullStrengthCheck.some(heldBackBy);
  }
}
