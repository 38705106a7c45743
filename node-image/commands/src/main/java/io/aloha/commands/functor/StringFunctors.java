package io.aloha.commands.functor;

import io.aloha.store.ByteWindow;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import org.jspecify.annotations.Nullable;

/** The functors that treat a value as bytes. */
final class StringFunctors {
  private static final String TOO_LONG =
      "ERR string exceeds maximum allowed size (proto-max-bulk-len)";
  private static final ByteWindow EMPTY = new ByteWindow();

  private StringFunctors() {}

  static void value(FunctorCall call) {
    call.put(call.rest(), Store.NO_EXPIRY);
    call.answer.ok();
  }

  static void set(FunctorCall call) {
    int conditions = call.body.u8();
    boolean returnOld = call.body.flag();
    Expiry expiry = Expiry.read(call.body);
    if (expiry.overflows(call.timeMillis)) {
      call.answer.badExpiry();
      return;
    }
    KeyEntry old = call.find();
    boolean allowed = WriteConditions.allow(conditions, old != null);
    if (returnOld) {
      answerValue(call, old);
    } else if (allowed) {
      call.answer.ok();
    } else {
      call.answer.nil();
    }
    if (!allowed) {
      return;
    }
    if (!expiry.isTimed()) {
      boolean keep = expiry.kind() == Expiry.Kind.UNCHANGED;
      call.put(call.rest(), keep ? FunctorCall.expiryOf(old) : Store.NO_EXPIRY);
    } else if (expiry.resolve(call.timeMillis) > call.timeMillis) {
      call.put(call.rest(), expiry.resolve(call.timeMillis));
    } else {
      call.delete();
    }
  }

  static void get(FunctorCall call) {
    answerValue(call, call.find());
  }

  static void getAndDelete(FunctorCall call) {
    get(call);
    call.delete();
  }

  static void getRange(FunctorCall call) {
    long first = call.body.i64();
    long last = call.body.i64();
    KeyEntry entry = call.find();
    int length = lengthOf(entry);
    long from = Math.max(0, first < 0 ? length + first : first);
    long to = Math.min(length - 1L, Math.max(0, last < 0 ? length + last : last));
    if (entry == null || from > to || (first < 0 && first > last)) {
      call.answer.bytes(EMPTY);
    } else {
      ByteWindow value = entry.value();
      call.answer.bytes(value.array(), value.offset() + (int) from, (int) (to - from + 1));
    }
  }

  static void append(FunctorCall call) {
    KeyEntry entry = call.find();
    patch(call, entry, lengthOf(entry), call.rest());
  }

  static void setRange(FunctorCall call) {
    long offset = call.body.i64();
    ByteWindow bytes = call.rest();
    KeyEntry entry = call.find();
    if (bytes.length() == 0) {
      call.answer.integer(lengthOf(entry));
    } else {
      patch(call, entry, offset, bytes);
    }
  }

  static int lengthOf(@Nullable KeyEntry entry) {
    return entry == null ? 0 : entry.value().length();
  }

  private static void patch(
      FunctorCall call, @Nullable KeyEntry entry, long offset, ByteWindow bytes) {
    int length = lengthOf(entry);
    if (offset > Store.MAX_VALUE_BYTES - bytes.length()) {
      call.answer.error(TOO_LONG);
    } else if (!call.padding.tryUse(call.store.epoch(), offset - length)) {
      call.answer.error(PaddingLimit.EXHAUSTED);
    } else {
      call.patch((int) offset, bytes, FunctorCall.expiryOf(entry));
      call.answer.integer(Math.max(length, offset + bytes.length()));
    }
  }

  private static void answerValue(FunctorCall call, @Nullable KeyEntry entry) {
    if (entry == null) {
      call.answer.nil();
    } else {
      call.answer.bytes(entry.value());
    }
  }
}
