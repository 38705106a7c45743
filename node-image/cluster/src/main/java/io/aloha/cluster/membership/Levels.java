package io.aloha.cluster.membership;

/**
 * The numbers that say which records, messages and commands a cluster may use. A cluster writes
 * nothing above its level, so every release that knows that level can run it. A level never falls.
 *
 * <p>Anything that an older release would misread or compute differently needs a higher level, and
 * all changes between two releases share one.
 */
public final class Levels {
  /** The level of every membership, cap, volume and backup that states none. */
  public static final int FIRST = 1;

  /** From this level on, the replicas of a partition compare digests of their data. */
  public static final int DIGESTS = 2;

  /** The highest level that this release knows. */
  public static final int NEWEST = 2;

  /** As a wish: a new cluster starts at {@link #LATEST}, and an existing one keeps its level. */
  public static final int UNSET = 0;

  /** As a wish: the highest level that every node knows. */
  public static final int LATEST = Integer.MAX_VALUE;

  private static final String LATEST_NAME = "Latest";

  private Levels() {}

  /** Reads a wish as people write it. */
  public static int parse(String text) {
    if (text.equals(LATEST_NAME)) {
      return LATEST;
    }
    if (!text.matches("[1-9][0-9]{0,3}")) {
      throw new IllegalArgumentException(
          "a level is a number from 1 to 9999, or " + LATEST_NAME + ", but not '" + text + "'");
    }
    return Integer.parseInt(text);
  }

  public static String format(int level) {
    return level == LATEST ? LATEST_NAME : Integer.toString(level);
  }
}
