package io.aloha.crds;

/** Annotations with which a user asks something of the operator for one pod. Any value will do. */
public final class PodAnnotations {
  /** The pod is restarted as in a rollout. */
  public static final String RESTART = "aloha.io/restart";

  /** The primary hands over to a backup. The operator then removes the annotation. */
  public static final String SWITCHOVER = "aloha.io/switchover";

  private PodAnnotations() {}
}
