package io.aloha.commands.functor;

import io.aloha.store.KeyEntry;

/** The functors that read or change when a key expires. */
final class ExpiryFunctors {
  private static final long MISSING = -2;
  private static final long PERSISTENT = -1;

  private ExpiryFunctors() {}

  static void getExpiry(FunctorCall call) {
    boolean fromNow = call.body.flag();
    KeyEntry entry = call.find();
    if (entry == null || !entry.expires()) {
      call.answer.integer(entry == null ? MISSING : PERSISTENT);
    } else {
      call.answer.integer(entry.expiryMillis() - (fromNow ? call.nowMillis : 0));
    }
  }

  static void expire(FunctorCall call) {
    int conditions = call.body.u8();
    Expiry expiry = Expiry.read(call.body);
    if (expiry.overflows(call.timeMillis)) {
      call.answer.badExpiry();
      return;
    }
    KeyEntry entry = call.find();
    boolean allowed = entry != null && allows(conditions, entry, expiry.resolve(call.timeMillis));
    if (allowed) {
      apply(call, expiry);
    }
    call.answer.flag(allowed);
  }

  static void getAndExpire(FunctorCall call) {
    Expiry expiry = Expiry.read(call.body);
    KeyEntry entry = call.find();
    if (entry == null) {
      call.answer.nil();
    } else if (expiry.overflows(call.timeMillis)) {
      call.answer.badExpiry();
    } else {
      call.answer.bytes(entry.value());
      apply(call, expiry);
    }
  }

  /** A key without an expiry counts as expiring later than any time. */
  private static boolean allows(int conditions, KeyEntry entry, long expiryMillis) {
    boolean later = entry.expires() && expiryMillis > entry.expiryMillis();
    boolean sooner = !entry.expires() || expiryMillis < entry.expiryMillis();
    return WriteConditions.allow(conditions, entry.expires())
        && (later || (conditions & WriteConditions.LATER) == 0)
        && (sooner || (conditions & WriteConditions.SOONER) == 0);
  }

  private static void apply(FunctorCall call, Expiry expiry) {
    if (expiry.isTimed()) {
      call.expire(expiry.resolve(call.timeMillis));
    } else if (expiry.kind() == Expiry.Kind.NEVER) {
      call.persist();
    }
  }
}
