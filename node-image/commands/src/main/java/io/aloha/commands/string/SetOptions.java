package io.aloha.commands.string;

import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.functor.Expiry;
import io.aloha.commands.functor.WriteConditions;
import io.aloha.commands.key.ExpiryUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The options of SET and GETEX. An option may be repeated, but not contradicted. */
public final class SetOptions {
  public int conditions = WriteConditions.NONE;
  public boolean returnOld;

  private final CommandRequest request;
  private String expiryOption = "";
  private @Nullable ExpiryUnit unit;
  private int amountIndex;

  private SetOptions(CommandRequest request) {
    this.request = request;
  }

  public static SetOptions ofSet(CommandRequest request) {
    SetOptions options = new SetOptions(request);
    int next = 3;
    while (next < request.count()) {
      next = options.readSetOption(next);
    }
    if (options.conditions == (WriteConditions.ABSENT | WriteConditions.PRESENT)) {
      throw CommandException.syntax();
    }
    return options;
  }

  public static SetOptions ofGetex(CommandRequest request) {
    SetOptions options = new SetOptions(request);
    int next = 2;
    while (next < request.count()) {
      next = options.readExpiry(next, "persist");
    }
    return options;
  }

  public Expiry expiry(Expiry otherwise, String command) {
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
      case "nx" -> conditions |= WriteConditions.ABSENT;
      case "xx" -> conditions |= WriteConditions.PRESENT;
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
