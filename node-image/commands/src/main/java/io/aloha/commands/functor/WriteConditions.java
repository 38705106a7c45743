package io.aloha.commands.functor;

/** The bits that make a write conditional. They are part of the stored format. */
public final class WriteConditions {
  public static final int NONE = 0;

  /** Redis's NX: the key, or its expiry, must be absent. */
  public static final int ABSENT = 1;

  /** XX: it must be present. */
  public static final int PRESENT = 2;

  /** GT: the new expiry must be later than the present one. */
  public static final int LATER = 4;

  /** LT: it must be sooner. */
  public static final int SOONER = 8;

  private WriteConditions() {}

  static boolean allow(int conditions, boolean present) {
    return (conditions & (present ? ABSENT : PRESENT)) == 0;
  }
}
