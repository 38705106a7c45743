package io.aloha.commands.key;

import io.aloha.commands.definition.CommandException;
import io.aloha.commands.functor.Expiry;

/** The four ways to give an expiry, named as SET's options. */
public enum ExpiryUnit {
  EX(Expiry.Kind.AFTER, 1000),
  PX(Expiry.Kind.AFTER, 1),
  EXAT(Expiry.Kind.AT, 1000),
  PXAT(Expiry.Kind.AT, 1);

  private final Expiry.Kind kind;
  private final int millis;

  ExpiryUnit(Expiry.Kind kind, int millis) {
    this.kind = kind;
    this.millis = millis;
  }

  public static String invalid(String command) {
    return "ERR invalid expire time in '" + command + "' command";
  }

  public Expiry of(long amount, String command) {
    if (amount > Long.MAX_VALUE / millis || amount < Long.MIN_VALUE / millis) {
      throw new CommandException(invalid(command));
    }
    return new Expiry(kind, amount * millis);
  }

  public Expiry ofPositive(long amount, String command) {
    if (amount <= 0) {
      throw new CommandException(invalid(command));
    }
    return of(amount, command);
  }

  public boolean isRelative() {
    return kind == Expiry.Kind.AFTER;
  }

  public long round(long amountMillis) {
    return Long.divideUnsigned(amountMillis + millis / 2, millis);
  }
}
