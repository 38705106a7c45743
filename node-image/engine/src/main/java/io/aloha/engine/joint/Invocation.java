package io.aloha.engine.joint;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.functor.Answer;
import io.aloha.engine.functor.Result;
import io.aloha.engine.functor.Slots;
import io.aloha.engine.procedures.Aborts;
import io.aloha.engine.procedures.Library;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Transaction;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.procedure.Abort;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.DependentProcedure;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import io.aloha.procedure.View;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a procedure over a joint operation's cells. */
final class Invocation implements Call {
  private static final int MAX_REPLY_DEPTH = 16;

  private final Joint joint;
  private final long timeMillis;
  private final byte[] digest;
  private final String name;
  private final List<Bytes> keys;
  private final List<Bytes> discovered;
  private final List<Bytes> arguments;
  private long writtenBytes;

  Invocation(Joint joint, long timeMillis) {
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
  boolean run(Library library, Answer answer) {
    Procedure procedure = requireNonNull(library.find(digest)).procedure(name);
    return Aborts.attempt(
        () -> run(procedure, answer),
        error -> {
          answer.error(error);
          return false;
        });
  }

  private boolean run(Procedure procedure, Answer answer) {
    Encoder out = new Encoder();
    if (procedure instanceof DependentProcedure dependent) {
      List<Bytes> found = List.copyOf(dependent.discover(new Declared()));
      if (!found.equals(discovered)) {
        answer.content(
            Result.STALE_KEYS, out.list(found, (key, item) -> item.sized(key.toArray())).finish());
        return false;
      }
    }
    encode(requireNonNull(procedure.run(this), "the procedure returned null"), out, 0);
    answer.content(Result.NESTED, out.finish());
    return true;
  }

  private static void encode(Reply reply, Encoder out, int depth) {
    if (depth > MAX_REPLY_DEPTH || out.size() > Transaction.MAX_BYTES) {
      throw new Abort("the reply is nested more than 16 deep, or over 128 MiB");
    }
    if (reply instanceof Reply.Array array) {
      out.choice(Result.NESTED)
          .list(array.elements(), (element, item) -> encode(element, item, depth + 1));
    } else if (reply instanceof Reply.Whole whole) {
      out.choice(Result.INTEGER).i64(whole.number());
    } else if (reply instanceof Reply.Value value) {
      Bytes bytes = value.value();
      if (bytes == null) {
        out.choice(Result.NIL);
      } else {
        out.choice(Result.BYTES).sized(bytes.toArray());
      }
    } else {
      out.choice(Result.OK);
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
    Cell cell = joint.visible.get(key);
    if (cell == null || !(cell.changed || cell.is(Cell.READ))) {
      throw notReadable(key);
    }
    return cell.value == null ? null : Bytes.of(cell.value);
  }

  private static Abort notReadable(Bytes key) {
    return new Abort(
        "the procedure reads the key " + key + ", which it did not declare for reading");
  }

  @Override
  public void set(Bytes key, Bytes value) {
    Cell cell = writable(key, value.length());
    cell.set(value.toArray(), cell.expiryMillis);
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

  private Cell writable(Bytes key, int valueBytes) {
    writtenBytes += (long) key.length() + valueBytes;
    if (key.length() > Store.MAX_KEY_BYTES
        || valueBytes > Store.MAX_VALUE_BYTES
        || writtenBytes > Transaction.MAX_BYTES
        || joint.cells.size() > Transaction.MAX_KEYS) {
      throw new Abort(
          "the procedure passes a limit: 64 KiB a key, 32 MiB a value, 1,000,000 keys or 128 MiB in all");
    }
    Cell cell = joint.visible.get(key);
    if (cell == null) {
      cell = dependentCell(key);
    }
    if (cell == null || !cell.is(Cell.WRITE)) {
      throw new Abort(
          "the procedure writes the key "
              + key
              + ", which it did not declare for writing and which depends on no such key with a hash tag");
    }
    return cell;
  }

  /**
   * Operations on a dependent key wait for its determinate key, whose name comes before the {@code
   * #}.
   */
  private @Nullable Cell dependentCell(Bytes key) {
    byte[] bytes = key.toArray();
    for (int end = bytes.length - 1; end > 0; end--) {
      Cell determinate =
          bytes[end] == '#' ? joint.visible.get(Bytes.of(Arrays.copyOf(bytes, end))) : null;
      if (determinate != null
          && determinate.is(Cell.WRITE)
          && Slots.hasTag(io.aloha.engine.store.Slice.of(determinate.key))) {
        Cell cell = new Cell(determinate.slot, determinate.partition, bytes, Cell.WRITE);
        joint.cells.add(cell);
        joint.visible.put(key, cell);
        return cell;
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
      return Invocation.this.get(key);
    }
  }
}
