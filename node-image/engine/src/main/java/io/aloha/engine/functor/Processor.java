package io.aloha.engine.functor;

import io.aloha.engine.store.Entry;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Effect;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.MalformedException;

/** Runs operations against one store, and appends a sized result for each that is not silent. */
public final class Processor {
  /** Values that would take an encoder past this size become {@link Result#TOO_LARGE}. */
  public static final int MAX_RESULTS_BYTES = 128 << 20;

  private final Call call;

  public Processor(Store store) {
    call = new Call(store);
  }

  /**
   * Whether the outcome of such a functor depends on those like it that ran earlier in the epoch,
   * on any key.
   */
  public static boolean drawsOnPadding(int code) {
    return code == Functor.SET_RANGE.code;
  }

  /** Whether such a functor's result may hold its key's value. */
  public static boolean returnsValue(int code) {
    return switch (Functor.of(code)) {
      case GET, SET, GET_AND_DELETE, GET_AND_EXPIRE, GET_RANGE -> true;
      default -> false;
    };
  }

  /** Whether such a functor may leave a value that is longer than its own body. */
  public static boolean lengthens(int code) {
    return switch (Functor.of(code)) {
      case APPEND, SET_RANGE, ADD_FLOAT -> true;
      default -> false;
    };
  }

  /** Says where a prefetcher saw the next operation's key. */
  public void expect(long place) {
    call.seenAt = place;
  }

  /** Runs a stamped operation in the store's current epoch. Its result is never empty. */
  public void compute(long version, int address, Decoder body, Encoder results) {
    call.version = version;
    call.asOf = Store.LATEST;
    call.timeMillis = call.store.timeMillis();
    call.nowMillis = call.timeMillis;
    run(open(address, body, results));
  }

  /**
   * Runs a read as of the end of an epoch. Its result is empty if it depends on a key that may have
   * expired since: only a later epoch can decide that for everyone.
   *
   * @param nowMillis the front end's clock
   */
  public void read(
      long epoch,
      long epochTimeMillis,
      long nowMillis,
      int address,
      Decoder body,
      Encoder results) {
    Functor functor = openRead(epoch, epochTimeMillis, address, body, results);
    call.nowMillis = Math.max(epochTimeMillis, nowMillis);
    if (meetsExpiry(address)) {
      call.answer.needsStamp();
    } else {
      run(functor);
    }
  }

  /** Runs a read as of a past time, at the end of the last epoch before it. */
  public void readPast(long epoch, long timeMillis, int address, Decoder body, Encoder results) {
    run(openRead(epoch, timeMillis, address, body, results));
  }

  private Functor openRead(
      long epoch, long timeMillis, int address, Decoder body, Encoder results) {
    call.asOf = epoch;
    call.timeMillis = timeMillis;
    call.nowMillis = timeMillis;
    Functor functor = open(address, body, results);
    if (functor.effect != Effect.READ) {
      throw new MalformedException("a read holds the functor " + functor + ", which writes");
    }
    return functor;
  }

  private Functor open(int address, Decoder body, Encoder results) {
    Functor functor = Functor.of(body.u8());
    if (!call.body.equals(body)) {
      call.body = body;
    }
    call.answer.sendTo(Operations.isSilent(address) ? null : results);
    if (!Operations.isEverywhere(address)) {
      call.readKey(Operations.slotOf(address));
    }
    return functor;
  }

  private boolean meetsExpiry(int address) {
    if (Operations.isEverywhere(address)) {
      return call.store.nextExpiryMillis(call.asOf) <= call.nowMillis;
    }
    if (call.store.nextExpiryMillis(call.asOf, Operations.slotOf(address)) > call.nowMillis) {
      return false;
    }
    Entry entry = call.find();
    return entry != null && entry.isExpiredAt(call.nowMillis);
  }

  private void count() {
    long keys = call.store.size(call.asOf);
    if (call.body.hasRemaining()) {
      Encoder census = new Encoder().number(keys).number(Math.min(keys, call.store.expiring()));
      call.answer.content(Result.BYTES, census.number(call.store.usedBytes()).take());
    } else {
      call.answer.integer(keys);
    }
  }

  private void run(Functor functor) {
    switch (functor) {
      case VALUE -> Strings.value(call);
      case DELETED -> call.answer.flag(call.delete());
      case ADD -> Counters.add(call);
      case APPEND -> Strings.append(call);
      case GET -> Strings.get(call);
      case EXISTS -> call.answer.flag(call.find() != null);
      case GET_VERSION -> {
        Entry entry = call.find();
        call.answer.integer(entry == null ? 0 : entry.version());
      }
      case COUNT -> count();
      case SET -> Strings.set(call);
      case GET_AND_DELETE -> Strings.getAndDelete(call);
      case GET_AND_EXPIRE -> Lifetimes.getAndExpire(call);
      case EXPIRE -> Lifetimes.expire(call);
      case GET_EXPIRY -> Lifetimes.getExpiry(call);
      case LENGTH -> call.answer.integer(Strings.lengthOf(call.find()));
      case GET_RANGE -> Strings.getRange(call);
      case SET_RANGE -> Strings.setRange(call);
      case ADD_FLOAT -> Counters.addFloat(call);
      case MAX -> Counters.bound(call, Math::max);
      case MIN -> Counters.bound(call, Math::min);
      case SCAN -> Scans.scan(call);
      case SAMPLE -> Scans.sample(call);
      case FLUSH -> {
        call.store.clear();
        call.answer.ok();
      }
    }
  }
}
