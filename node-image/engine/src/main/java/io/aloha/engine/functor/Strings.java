package io.aloha.engine.functor;

import io.aloha.engine.store.Entry;
import io.aloha.engine.store.Slice;
import io.aloha.engine.store.Store;
import org.jspecify.annotations.Nullable;

/** The functors that treat a value as bytes. */
final class Strings {
  private static final String TOO_LONG =
      "ERR string exceeds maximum allowed size (proto-max-bulk-len)";
  private static final Slice EMPTY = new Slice();

  private Strings() {}

  static void value(Call call) {
    call.put(call.rest(), Store.NO_EXPIRY);
    call.answer.ok();
  }

  static void set(Call call) {
    int conditions = call.body.u8();
    boolean returnOld = call.body.flag();
    Expiry expiry = Expiry.read(call.body);
    if (expiry.overflows(call.timeMillis)) {
      call.answer.badExpiry();
      return;
    }
    Entry old = call.find();
    boolean allowed = Conditions.allow(conditions, old != null);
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
      call.put(call.rest(), keep ? Call.expiryOf(old) : Store.NO_EXPIRY);
    } else if (expiry.resolve(call.timeMillis) > call.timeMillis) {
      call.put(call.rest(), expiry.resolve(call.timeMillis));
    } else {
      call.delete();
    }
  }

  static void get(Call call) {
    answerValue(call, call.find());
  }

  static void getAndDelete(Call call) {
    get(call);
    call.delete();
  }

  static void getRange(Call call) {
    long first = call.body.i64();
    long last = call.body.i64();
    Entry entry = call.find();
    int length = lengthOf(entry);
    long from = Math.max(0, first < 0 ? length + first : first);
    long to = Math.min(length - 1L, Math.max(0, last < 0 ? length + last : last));
    if (entry == null || from > to || (first < 0 && first > last)) {
      call.answer.bytes(EMPTY);
    } else {
      Slice value = entry.value();
      call.answer.bytes(value.array(), value.offset() + (int) from, (int) (to - from + 1));
    }
  }

  static void append(Call call) {
    Entry entry = call.find();
    patch(call, entry, lengthOf(entry), call.rest());
  }

  static void setRange(Call call) {
    long offset = call.body.i64();
    Slice bytes = call.rest();
    Entry entry = call.find();
    if (bytes.length() == 0) {
      call.answer.integer(lengthOf(entry));
    } else {
      patch(call, entry, offset, bytes);
    }
  }

  static int lengthOf(@Nullable Entry entry) {
    return entry == null ? 0 : entry.value().length();
  }

  private static void patch(Call call, @Nullable Entry entry, long offset, Slice bytes) {
    int length = lengthOf(entry);
    if (offset > Store.MAX_VALUE_BYTES - bytes.length()) {
      call.answer.error(TOO_LONG);
    } else if (!call.padding.tryUse(call.store.epoch(), offset - length)) {
      call.answer.error(Padding.EXHAUSTED);
    } else {
      call.patch((int) offset, bytes, Call.expiryOf(entry));
      call.answer.integer(Math.max(length, offset + bytes.length()));
    }
  }

  private static void answerValue(Call call, @Nullable Entry entry) {
    if (entry == null) {
      call.answer.nil();
    } else {
      call.answer.bytes(entry.value());
    }
  }
}
