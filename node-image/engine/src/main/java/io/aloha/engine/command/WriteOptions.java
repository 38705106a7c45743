package io.aloha.engine.command;

import io.aloha.engine.functor.Conditions;
import io.aloha.engine.functor.Expiry;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The options of SET and GETEX. An option may be repeated, but not contradicted. */
final class WriteOptions {
  int conditions = Conditions.NONE;
  boolean returnOld;

  private final Request request;
  private String expiryOption = "";
  private @Nullable ExpiryUnit unit;
  private int amountIndex;

  private WriteOptions(Request request) {
    this.request = request;
  }

  static WriteOptions ofSet(Request request) {
    WriteOptions options = new WriteOptions(request);
    int next = 3;
    while (next < request.count()) {
      next = options.readSetOption(next);
    }
    if (options.conditions == (Conditions.ABSENT | Conditions.PRESENT)) {
      throw CommandException.syntax();
    }
    return options;
  }

  static WriteOptions ofGetex(Request request) {
    WriteOptions options = new WriteOptions(request);
    int next = 2;
    while (next < request.count()) {
      next = options.readExpiry(next, "persist");
    }
    return options;
  }

  Expiry expiry(Expiry otherwise, String command) {
    if (unit != null) {
      return unit.ofPositive(request.integer(amountIndex), command);
    }
    return switch (expiryOption) {
      case "keepttl" -> Expiry.UNCHANGED;
      case "persist" -> Expiry.NEVER;
      default -> otherwise;
    };
  }

  private int readSetOption(int index) {
    switch (request.option(index)) {
      case "nx" -> conditions |= Conditions.ABSENT;
      case "xx" -> conditions |= Conditions.PRESENT;
      case "get" -> returnOld = true;
      default -> {
        return readExpiry(index, "keepttl");
      }
    }
    return index + 1;
  }

  private int readExpiry(int index, String untimedOption) {
    String option = request.option(index);
    if (!expiryOption.isEmpty() && !expiryOption.equals(option)) {
      throw CommandException.syntax();
    }
    expiryOption = option;
    if (option.equals(untimedOption)) {
      return index + 1;
    }
    unit =
        switch (option) {
          case "ex", "px", "exat", "pxat" -> ExpiryUnit.valueOf(option.toUpperCase(Locale.ROOT));
          default -> throw CommandException.syntax();
        };
    amountIndex = index + 1;
    if (amountIndex == request.count()) {
      throw CommandException.syntax();
    }
    return index + 2;
  }
}
