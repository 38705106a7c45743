package io.aloha.commands.procedure;

import io.aloha.procedure.Abort;
import java.util.function.Function;
import java.util.function.Supplier;

/** Turns whatever a procedure throws into an error for its caller. */
public final class ProcedureErrors {
  private static final int MAX_MESSAGE_CHARS = 1_024;

  private ProcedureErrors() {}

  /**
   * Runs a procedure's code. Running out of memory is not caught: it would differ between replicas,
   * so it must end the node.
   */
  public static <T> T attempt(Supplier<T> code, Function<String, T> aborted) {
    try {
      return code.get();
    } catch (OutOfMemoryError | InternalError fatal) {
      throw fatal;
    } catch (Throwable thrown) {
      String message =
          thrown instanceof Abort ? String.valueOf(thrown.getMessage()) : thrown.toString();
      return aborted.apply(
          "ABORTED " + message.substring(0, Math.min(message.length(), MAX_MESSAGE_CHARS)));
    }
  }
}
