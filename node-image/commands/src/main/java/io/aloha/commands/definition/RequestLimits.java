package io.aloha.commands.definition;

import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.store.Store;

/** How large a request may be, and the errors for those that are larger. */
public final class RequestLimits {
  public static final int MAX_KEYS = EncodedTransaction.MAX_KEYS;

  /** A name, then a key and a value for each of the most keys. */
  public static final int MAX_WORDS = 1 + 2 * MAX_KEYS;

  public static final String VALUE_TOO_LONG = "ERR an argument exceeds the limit of 32 MiB";
  public static final String TRANSACTION_TOO_LARGE =
      "ERR the transaction exceeds the limit of 1,000,000 keys or 128 MiB; split it";
  public static final String NO_MEMORY =
      "OOM The command did not run: this front end has too little memory free for so large a request";

  private RequestLimits() {}

  /** Checks one request by itself, and returns its number of keys. */
  public static int check(CommandDefinition<?> command, CommandRequest request) {
    int keys = command.keys().count(request);
    checkTransaction(keys, request.totalBytes());
    if (request.totalBytes() <= Store.MAX_KEY_BYTES) {
      return keys;
    }
    for (int key = 0; key < keys; key++) {
      checkKey(request.length(command.keys().position(key)));
    }
    for (int i = 1; i < request.count(); i++) {
      if (request.length(i) > Store.MAX_VALUE_BYTES) {
        throw new CommandException(VALUE_TOO_LONG);
      }
    }
    return keys;
  }

  public static void checkKey(int length) {
    if (length > Store.MAX_KEY_BYTES) {
      throw new CommandException("ERR a key of " + length + " bytes exceeds the limit of 64 KiB");
    }
  }

  public static void checkTransaction(long keys, long bytes) {
    if (keys > MAX_KEYS || bytes > EncodedTransaction.MAX_BYTES) {
      throw new CommandException(TRANSACTION_TOO_LARGE);
    }
  }
}
