package io.aloha.engine.functor;

import io.aloha.engine.store.Entry;
import io.aloha.engine.store.Slice;
import io.aloha.engine.store.Store;

/** The functors that treat a value as bytes. */
final class Strings {
  private static final String TOO_LONG = "ERR string exceeds maximum allowed size (32 MiB)";

  private Strings() {}

  static void value(Call call) {
    call.put(call.rest(), Store.NO_EXPIRY);
    call.answer.ok();
  }

  static void get(Call call) {
    Entry entry = call.find();
    if (entry == null) {
      call.answer.nil();
    } else {
      call.answer.bytes(entry.value());
    }
  }

  static void append(Call call) {
    Slice suffix = call.rest();
    Entry entry = call.find();
    int length = entry == null ? 0 : entry.value().length();
    if (suffix.length() > Store.MAX_VALUE_BYTES - length) {
      call.answer.error(TOO_LONG);
    } else {
      call.patch(length, suffix, Call.expiryOf(entry));
      call.answer.integer(length + suffix.length());
    }
  }
}
