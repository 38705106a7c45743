package io.aloha.commands.joint;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.functor.ResultWriter;
import io.aloha.commands.transaction.OperationCursor;
import io.aloha.commands.transaction.ResultList;
import io.aloha.store.Store;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Remembers that a transaction ran, and its results. A token's value is a stored format: the
 * transaction's fingerprint, whether the results fitted, how many partitions took part, then
 * partition by partition each result after the slot that answered.
 */
public final class TokenRecords {
  public static final String OTHER_COMMAND =
      "TOKENUSED The command did not run: its token was used for another command";

  private static final byte PREFIX = 't';

  private TokenRecords() {}

  /** Tells a token's key in the hidden store from a partition's own records, by its first byte. */
  public static boolean isToken(byte first) {
    return first == PREFIX;
  }

  static byte[] keyOf(byte[] token) {
    return new Encoder().u8(PREFIX).raw(token, 0, token.length).finish();
  }

  static void export(GuardState guarded, Encoder out) {
    out.flag(!guarded.overflowed)
        .sized(guarded.record.array(), 0, guarded.overflowed ? 0 : guarded.record.size());
  }

  /**
   * The arguments are whether the transaction is one operation, its fingerprint and how long to
   * remember.
   */
  static void remember(JointOperation joint, Collection<Decoder> exports, long timeMillis) {
    Encoder results = new Encoder();
    boolean whole = true;
    for (Decoder export : exports) {
      whole &= export.flag();
      Slice record = Slice.read(export);
      whole &= record.length() <= Store.MAX_VALUE_BYTES / 2 - results.size();
      if (whole) {
        results.raw(record.array(), record.offset(), record.length());
      }
    }
    Decoder arguments = joint.arguments();
    if (arguments.flag() && whole && isRetry(Slice.of(results).decoder())) {
      return;
    }
    Encoder value =
        new Encoder()
            .i64(arguments.i64())
            .flag(whole)
            .number(exports.size())
            .raw(results.array(), 0, whole ? results.size() : 0);
    joint.listed.get(0).set(value.finish(), timeMillis + arguments.number());
  }

  /** A call that did not run, and that its front end or client tries again under the same token. */
  private static boolean isRetry(Decoder results) {
    if (!results.hasRemaining()) {
      return false;
    }
    results.u16();
    ResultKind kind = ResultKind.kindOf(results.sized(new Decoder()));
    return kind == ResultKind.STALE_KEYS || kind == ResultKind.NO_BUNDLE;
  }

  static void recall(byte[] value, long fingerprint, ResultWriter answer) {
    Decoder in = new Decoder(value);
    if (in.i64() != fingerprint) {
      answer.error(OTHER_COMMAND);
    } else if (!in.flag()) {
      answer.error(
          "ERR the command ran before, but its reply was too large to remember, or from the past");
    } else {
      answer.content(ResultKind.REMEMBERED, Arrays.copyOfRange(value, in.position(), value.length));
    }
  }

  /**
   * Puts the results of a {@link ResultKind#REMEMBERED} back in the order of the same operations,
   * however the slots have moved since. Gives nothing if they are other operations.
   */
  public static Optional<ResultList> replay(Decoder remembered, byte[] operations) {
    Decoder in = ResultKind.REMEMBERED.open(remembered);
    int partitions = in.bounded(SlotMap.SLOTS);
    Map<Integer, List<Slice>> bySlot = new HashMap<>();
    while (in.hasRemaining()) {
      bySlot.computeIfAbsent(in.u16(), slot -> new ArrayList<>()).add(Slice.read(in));
    }
    Map<Integer, Integer> taken = new HashMap<>();
    List<Slice> results = new ArrayList<>();
    for (OperationCursor operation = new OperationCursor().over(operations); operation.next(); ) {
      int count = operation.results(partitions);
      if (count > 0) {
        List<Slice> ofSlot = bySlot.getOrDefault(operation.answeringSlot(), List.of());
        int turn = taken.merge(operation.answeringSlot(), 1, Integer::sum) - 1;
        if (turn >= ofSlot.size() / count) {
          return Optional.empty();
        }
        for (int i = 0; i < count; i++) {
          results.add(ofSlot.get(i * (ofSlot.size() / count) + turn));
        }
      }
    }
    return Optional.of(new ResultList(results, partitions));
  }
}
