package io.aloha.commands.functor;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.OperationCursor;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.TransactionEffect;
import io.aloha.commands.transaction.Versions;
import io.aloha.procedure.Bytes;
import java.util.List;

/**
 * Operations on a partition's history and code rather than on its present keys. Their codes are
 * stored, and lie above every functor's.
 */
public final class SystemFunctors {
  static final int FIRST_CODE = 0xF0;

  /** A 64-bit version, then a read's body. */
  public static final int AT_VERSION = 0xF0;

  /** A 64-bit time, then a read's body. */
  public static final int AT_TIME = 0xF1;

  public static final int VERSION = 0xF2;

  /** A bundle's sized digest and its sized code. */
  public static final int DEFINE = 0xF3;

  /** A sized name, milliseconds, whether to keep changes, and an epoch. */
  public static final int HOLD = 0xF4;

  /** A 64-bit version, then a list of cursors. */
  public static final int EXPORT = 0xF5;

  /** A 64-bit version. */
  public static final int CHANGES = 0xF6;

  /** A point in the past, as a version or as milliseconds since 1970. */
  public record Moment(boolean isTime, long value) {}

  private SystemFunctors() {}

  /** The last version of the epoch that the transaction reads. */
  public static void version(Operations to) {
    to.begin(0, TransactionEffect.READ).u8(VERSION);
    to.end();
  }

  /**
   * Adds the reads of a transaction, to be served as of that moment. Each result may be {@link
   * Result#UNAVAILABLE}.
   */
  public static void at(Operations to, Moment moment, EncodedTransaction reads) {
    for (OperationCursor read = new OperationCursor().over(reads.operations()); read.next(); ) {
      Decoder body = read.body();
      Encoder out = to.begin(read.address(), TransactionEffect.READ);
      if (!isSystem(body)) {
        out.u8(moment.isTime() ? AT_TIME : AT_VERSION).i64(moment.value());
      }
      out.raw(body.array(), body.position(), body.remaining());
      to.end();
    }
  }

  /** No result. It gives every partition the code. */
  public static void define(Operations to, ProcedureBundle bundle) {
    to.begin(Operations.EVERY_PARTITION | Operations.SILENT, TransactionEffect.GROW)
        .u8(DEFINE)
        .sized(bundle.digest())
        .sized(bundle.encoded());
    to.end();
  }

  /**
   * Keeps a version readable for so long, or the transaction's own epoch if that is earlier. From
   * each partition, an error or {@link Result#BYTES}: the epoch that is held, and the present time.
   */
  public static void hold(Operations to, Bytes name, long millis, boolean changes, long version) {
    to.begin(Operations.EVERY_PARTITION, TransactionEffect.CHECK)
        .u8(HOLD)
        .sized(name.toArray())
        .number(millis)
        .flag(changes)
        .number(Math.max(0, Versions.endedBy(version)));
    to.end();
  }

  /**
   * From each partition, {@link Result#UNAVAILABLE} or {@link Result#BYTES}: its next cursor, and a
   * sized chunk of its keys at that version.
   *
   * @param cursors those of the last page; none for the first
   */
  public static void export(Operations to, long version, List<Long> cursors) {
    to.begin(Operations.EVERY_PARTITION, TransactionEffect.READ)
        .u8(EXPORT)
        .i64(version)
        .numbers(cursors);
    to.end();
  }

  /**
   * From each partition, {@link Result#UNAVAILABLE} or {@link Result#BYTES}: the last epoch that it
   * tells of and its time, then a list of the epochs after that version that wrote, each with its
   * time and a sized chunk.
   */
  public static void changes(Operations to, long afterVersion) {
    to.begin(Operations.EVERY_PARTITION, TransactionEffect.READ).u8(CHANGES).i64(afterVersion);
    to.end();
  }

  /** Whether the result depends on what this one replica has kept. */
  public static boolean readsPast(Decoder body) {
    int code = body.hasRemaining() ? body.array()[body.position()] & 0xFF : 0;
    return code == AT_VERSION || code == AT_TIME || code == EXPORT || code == CHANGES;
  }

  public static boolean isSystem(Decoder body) {
    return body.hasRemaining() && (body.array()[body.position()] & 0xFF) >= FIRST_CODE;
  }
}
