package io.aloha.server.node;

import io.aloha.cluster.HaltException;

/** How many threads a node keeps busy: the role's own, and others for sockets or for functors. */
public final class ThreadBudget {
  private static final String PROPERTY = "aloha.threads";
  private static final int MOST = 64;

  /** With more, the role's own thread is the limit. */
  private static final int MOST_BY_DEFAULT = 8;

  private ThreadBudget() {}

  /** The JVM option for a node that gets one in {@code shares} of this machine's cores. */
  public static String optionForShare(int shares) {
    return "-D" + PROPERTY + "=" + forCores(Runtime.getRuntime().availableProcessors() / shares);
  }

  static int chosen() {
    return parse(System.getProperty(PROPERTY, ""), Runtime.getRuntime().availableProcessors());
  }

  static int parse(String wanted, int cores) {
    if (wanted.isEmpty()) {
      return forCores(cores);
    }
    if (!wanted.matches("[1-9][0-9]?") || Integer.parseInt(wanted) > MOST) {
      throw new HaltException(
          "-D" + PROPERTY + " must be a number from 1 to " + MOST + ", not '" + wanted + "'");
    }
    return Integer.parseInt(wanted);
  }

  private static int forCores(int cores) {
    return Math.max(1, Math.min(cores, MOST_BY_DEFAULT));
  }
}
