package io.aloha.commands.joint;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.functor.KeySlots;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.functor.ResultWriter;
import io.aloha.commands.procedure.BundleLibrary;
import io.aloha.commands.procedure.ProcedureErrors;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.procedure.Abort;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.DependentProcedure;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import io.aloha.procedure.View;
import io.aloha.store.ByteWindow;
import io.aloha.store.Store;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a procedure over a joint operation's keys. */
final class ProcedureInvocation implements Call {
  private static final int MAX_REPLY_DEPTH = 16;

  private final JointOperation joint;
  private final long timeMillis;
  private final byte[] digest;
  private final String name;
  private final List<Bytes> keys;
  private final List<Bytes> discovered;
  private final List<Bytes> arguments;
  private long writtenBytes;

  ProcedureInvocation(JointOperation joint, long timeMillis) {
    this.joint = joint;
    this.timeMillis = timeMillis;
    Decoder in = joint.arguments();
    digest = in.sized();
    name = in.text();
    Bytes[] names = new Bytes[joint.listed.size()];
    Arrays.setAll(names, index -> joint.listed.get(index).name);
    List<Bytes> listed = Collections.unmodifiableList(Arrays.asList(names));
    keys = listed.subList(0, in.bounded(listed.size()));
    discovered = listed.subList(keys.size(), listed.size());
    arguments = in.list(item -> Bytes.of(item.sized()));
  }

  /** Says whether it committed. */
  boolean run(BundleLibrary library, ResultWriter answer) {
    Procedure procedure = requireNonNull(library.find(digest)).procedure(name);
    return ProcedureErrors.attempt(
        () -> run(procedure, answer),
        error -> {
          answer.error(error);
          return false;
        });
  }

  private boolean run(Procedure procedure, ResultWriter answer) {
    Encoder out = new Encoder();
    if (procedure instanceof DependentProcedure dependent) {
      List<Bytes> found = List.copyOf(dependent.discover(new Declared()));
      if (!found.equals(discovered)) {
        answer.content(
            ResultKind.STALE_KEYS,
            out.list(found, (key, item) -> item.sized(key.toArray())).finish());
        return false;
      }
    }
    encode(requireNonNull(procedure.run(this), "the procedure returned null"), out, 0);
    answer.content(ResultKind.NESTED, out.finish());
    return true;
  }

  private static void encode(Reply reply, Encoder out, int depth) {
    if (depth > MAX_REPLY_DEPTH || out.size() > EncodedTransaction.MAX_BYTES) {
      throw new Abort("the reply is nested more than 16 deep, or over 128 MiB");
    }
    if (reply instanceof Reply.Array array) {
      out.choice(ResultKind.NESTED)
          .list(array.elements(), (element, item) -> encode(element, item, depth + 1));
    } else if (reply instanceof Reply.Whole whole) {
      out.choice(ResultKind.INTEGER).i64(whole.number());
    } else if (reply instanceof Reply.Value value) {
      Bytes bytes = value.value();
      if (bytes == null) {
        out.choice(ResultKind.NIL);
      } else {
        out.choice(ResultKind.BYTES).sized(bytes.toArray());
      }
    } else {
      out.choice(ResultKind.OK);
    }
  }

  @Override
  public List<Bytes> keys() {
    return keys;
  }

  @Override
  public List<Bytes> arguments() {
    return arguments;
  }

  @Override
  public List<Bytes> discovered() {
    return discovered;
  }

  @Override
  public long timeMillis() {
    return timeMillis;
  }

  @Override
  public @Nullable Bytes get(Bytes key) {
    JointKey jointKey = joint.visible.get(key);
    if (jointKey == null || !(jointKey.changed || jointKey.is(JointKey.READ))) {
      throw notReadable(key);
    }
    return jointKey.value == null ? null : Bytes.of(jointKey.value);
  }

  private static Abort notReadable(Bytes key) {
    return new Abort(
        "the procedure reads the key " + key + ", which it did not declare for reading");
  }

  @Override
  public void set(Bytes key, Bytes value) {
    JointKey jointKey = writable(key, value.length());
    jointKey.set(value.toArray(), jointKey.expiryMillis);
  }

  @Override
  public void set(Bytes key, Bytes value, long expiresAtMillis) {
    writable(key, value.length())
        .set(expiresAtMillis > timeMillis ? value.toArray() : null, expiresAtMillis);
  }

  @Override
  public void delete(Bytes key) {
    writable(key, 0).set(null, Store.NO_EXPIRY);
  }

  private JointKey writable(Bytes key, int valueBytes) {
    writtenBytes += (long) key.length() + valueBytes;
    if (key.length() > Store.MAX_KEY_BYTES
        || valueBytes > Store.MAX_VALUE_BYTES
        || writtenBytes > EncodedTransaction.MAX_BYTES
        || joint.jointKeys.size() > EncodedTransaction.MAX_KEYS) {
      throw new Abort(
          "the procedure passes a limit: 64 KiB a key, 32 MiB a value, 1,000,000 keys or 128 MiB in all");
    }
    JointKey jointKey = joint.visible.get(key);
    if (jointKey == null) {
      jointKey = dependentKey(key);
    }
    if (jointKey == null || !jointKey.is(JointKey.WRITE)) {
      throw new Abort(
          "the procedure writes the key "
              + key
              + ", which it did not declare for writing and which depends on no such key with a hash tag");
    }
    return jointKey;
  }

  /**
   * Operations on a dependent key wait for its determinate key, whose name comes before the {@code
   * #}.
   */
  private @Nullable JointKey dependentKey(Bytes key) {
    byte[] bytes = key.toArray();
    for (int end = bytes.length - 1; end > 0; end--) {
      JointKey determinate =
          bytes[end] == '#' ? joint.visible.get(Bytes.of(Arrays.copyOf(bytes, end))) : null;
      if (determinate != null
          && determinate.is(JointKey.WRITE)
          && KeySlots.hasTag(ByteWindow.of(determinate.key))) {
        JointKey jointKey =
            new JointKey(determinate.slot, determinate.partition, bytes, JointKey.WRITE);
        joint.jointKeys.add(jointKey);
        joint.visible.put(key, jointKey);
        return jointKey;
      }
    }
    return null;
  }

  /** Only what the front end's first read saw, so that both find the same keys. */
  private final class Declared implements View {
    @Override
    public List<Bytes> keys() {
      return keys;
    }

    @Override
    public List<Bytes> arguments() {
      return arguments;
    }

    @Override
    public @Nullable Bytes get(Bytes key) {
      if (!keys.contains(key)) {
        throw notReadable(key);
      }
      return ProcedureInvocation.this.get(key);
    }
  }
}
