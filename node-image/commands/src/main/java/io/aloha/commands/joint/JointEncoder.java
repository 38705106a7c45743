package io.aloha.commands.joint;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.functor.KeySlots;
import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.OperationCursor;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.TransactionEffect;
import io.aloha.procedure.Access;
import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds joint operations to a transaction. Each comment names the {@link Result}. */
public final class JointEncoder {
  /** A key and the version that it must still have; 0 if it must still be missing. */
  public record Watched(Bytes key, long version) {}

  /**
   * Asks that a transaction run at most once.
   *
   * @param fingerprint tells one transaction from another that was given the same token
   */
  public record Once(Bytes token, long fingerprint, long millis) {}

  private record Use(int slot, int flags, byte[] key) {
    static Use of(Bytes key, int flags) {
      byte[] bytes = key.toArray();
      return new Use(KeySlots.of(ByteWindow.of(bytes)), flags, bytes);
    }

    static Use of(Once once, int flags) {
      byte[] token = once.token().toArray();
      return new Use(
          KeySlots.of(ByteWindow.of(token)), flags | JointKey.HIDDEN, TokenRecords.keyOf(token));
    }
  }

  private JointEncoder() {}

  /** OK or an error; with {@code onlyIfNew}, 1 or 0 in place of OK. */
  public static void rename(Operations to, Bytes source, Bytes target, boolean onlyIfNew) {
    List<Use> uses =
        List.of(
            Use.of(source, JointKey.READ | JointKey.WRITE),
            Use.of(target, JointKey.PROBE | JointKey.WRITE));
    begin(to, Operations.JOINT, TransactionEffect.GROW, uses, new BitSet(), JointProgram.RENAME)
        .flag(onlyIfNew);
    to.end();
  }

  /** 1 or 0. */
  public static void copy(Operations to, Bytes source, Bytes target, boolean replace) {
    List<Use> uses =
        List.of(Use.of(source, JointKey.READ), Use.of(target, JointKey.PROBE | JointKey.WRITE));
    begin(to, Operations.JOINT, TransactionEffect.GROW, uses, new BitSet(), JointProgram.COPY)
        .flag(replace);
    to.end();
  }

  /** 1 or 0. */
  public static void setAllIfNone(Operations to, List<Bytes> keys, List<Bytes> values) {
    List<Use> uses =
        keys.stream().map(key -> Use.of(key, JointKey.PROBE | JointKey.WRITE)).toList();
    Encoder out =
        begin(
            to,
            Operations.JOINT,
            TransactionEffect.GROW,
            uses,
            new BitSet(),
            JointProgram.SET_ALL_IF_NONE);
    values.forEach(value -> out.sized(value.toArray()));
    to.end();
  }

  /**
   * {@link Result#NESTED}, an error, {@link Result#STALE_KEYS} or {@link Result#NO_BUNDLE}.
   *
   * @param access for each declared key, of which there is at least one
   */
  public static void call(
      Operations to,
      ProcedureBundle bundle,
      String name,
      Arguments call,
      List<Access> access,
      List<Bytes> discovered) {
    List<Use> uses = new ArrayList<>();
    for (int i = 0; i < access.size(); i++) {
      uses.add(
          Use.of(
              call.keys().get(i),
              (access.get(i).reads() ? JointKey.READ : 0)
                  | (access.get(i).writes() ? JointKey.WRITE : 0)));
    }
    discovered.forEach(key -> uses.add(Use.of(key, JointKey.READ | JointKey.WRITE)));
    TransactionEffect effect =
        uses.stream().anyMatch(use -> (use.flags() & JointKey.WRITE) != 0)
            ? TransactionEffect.GROW
            : TransactionEffect.CHECK;
    begin(to, Operations.JOINT, effect, uses, new BitSet(), JointProgram.CALL)
        .sized(bundle.digest())
        .text(name)
        .number(access.size())
        .list(call.arguments(), (argument, out) -> out.sized(argument.toArray()));
    to.end();
  }

  /**
   * Adds operations that run only if no watched key has changed and the token is new. There must be
   * one or the other. A first result comes before theirs: OK if they ran, nil if a key changed,
   * {@link Result#REMEMBERED} or an error.
   */
  public static void guarded(
      Operations to, EncodedTransaction inner, List<Watched> watched, @Nullable Once once) {
    BitSet slots = slotsOf(inner.operations());
    List<Use> uses = new ArrayList<>();
    if (once != null) {
      uses.add(Use.of(once, JointKey.READ));
    }
    watched.forEach(entry -> uses.add(Use.of(entry.key(), JointKey.PROBE)));
    Encoder out =
        begin(to, Operations.JOINT, TransactionEffect.CHECK, uses, slots, JointProgram.GUARD);
    if (once != null) {
      out.i64(once.fingerprint());
    }
    watched.forEach(entry -> out.number(entry.version()));
    to.end();
    to.addAll(inner);
    if (once != null) {
      // A token takes memory, but must not stand in the way of a delete.
      TransactionEffect effect =
          inner.effect() == TransactionEffect.SHRINK
              ? TransactionEffect.SHRINK
              : TransactionEffect.GROW;
      OperationCursor operations = new OperationCursor().over(inner.operations());
      boolean lone = operations.next() && !operations.next();
      begin(
              to,
              Operations.JOINT | Operations.SILENT,
              effect,
              List.of(Use.of(once, JointKey.WRITE)),
              slots,
              JointProgram.REMEMBER)
          .flag(lone)
          .i64(once.fingerprint())
          .number(once.millis());
      to.end();
    }
  }

  private static BitSet slotsOf(byte[] operations) {
    BitSet slots = new BitSet();
    for (OperationCursor operation = new OperationCursor().over(operations); operation.next(); ) {
      if (Operations.isJoint(operation.address())) {
        operation.body().list(Decoder::u16).forEach(slots::set);
      } else {
        slots.set(operation.answeringSlot());
      }
    }
    return slots;
  }

  /** The further slots only bring their partitions in. */
  private static Encoder begin(
      Operations to,
      int address,
      TransactionEffect effect,
      List<Use> uses,
      BitSet furtherSlots,
      JointProgram program) {
    Encoder out = to.begin(address, effect).number((long) uses.size() + furtherSlots.cardinality());
    uses.forEach(use -> out.u16(use.slot()));
    furtherSlots.stream().forEach(out::u16);
    return out.list(uses, (use, item) -> item.u8(use.flags()).sized(use.key())).choice(program);
  }
}
