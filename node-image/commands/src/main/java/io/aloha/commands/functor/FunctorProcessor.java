package io.aloha.commands.functor;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.TransactionEffect;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;

/** Runs operations against one store, and appends a sized result for each that is not silent. */
public final class FunctorProcessor {
  /** Values that would take an encoder past this size become {@link ResultKind#TOO_LARGE}. */
  public static final int MAX_RESULTS_BYTES = 128 << 20;

  private final FunctorCall call;

  public FunctorProcessor(Store store) {
    call = new FunctorCall(store);
  }

  /**
   * Whether the outcome of such a functor depends on those like it that ran earlier in the epoch,
   * on any key.
   */
  public static boolean drawsOnPadding(int code) {
    return code == FunctorType.SET_RANGE.code;
  }

  /** Whether such a functor's result may hold its key's value. */
  public static boolean returnsValue(int code) {
    return switch (FunctorType.of(code)) {
      case GET, SET, GET_AND_DELETE, GET_AND_EXPIRE, GET_RANGE -> true;
      default -> false;
    };
  }

  /** Whether such a functor may leave a value that is longer than its own body. */
  public static boolean lengthens(int code) {
    return switch (FunctorType.of(code)) {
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
    FunctorType functor = openRead(epoch, epochTimeMillis, address, body, results);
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

  private FunctorType openRead(
      long epoch, long timeMillis, int address, Decoder body, Encoder results) {
    call.asOf = epoch;
    call.timeMillis = timeMillis;
    call.nowMillis = timeMillis;
    FunctorType functor = open(address, body, results);
    // A read is not logged and runs on one replica, so a write in it would make replicas
    // differ.
    if (functor.effect != TransactionEffect.READ) {
      throw new MalformedException("a read holds the functor " + functor + ", which writes");
    }
    return functor;
  }

  private FunctorType open(int address, Decoder body, Encoder results) {
    FunctorType functor = FunctorType.of(body.u8());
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
    KeyEntry entry = call.find();
    return entry != null && entry.isExpiredAt(call.nowMillis);
  }

  private void count() {
    long keys = call.store.size(call.asOf);
    if (call.body.hasRemaining()) {
      Encoder census = new Encoder().number(keys).number(Math.min(keys, call.store.expiring()));
      call.answer.content(ResultKind.BYTES, census.number(call.store.usedBytes()).take());
    } else {
      call.answer.integer(keys);
    }
  }

  private void run(FunctorType functor) {
    switch (functor) {
      case VALUE -> StringFunctors.value(call);
      case DELETED -> call.answer.flag(call.delete());
      case ADD -> CounterFunctors.add(call);
      case APPEND -> StringFunctors.append(call);
      case GET -> StringFunctors.get(call);
      case EXISTS -> call.answer.flag(call.find() != null);
      case GET_VERSION -> {
        KeyEntry entry = call.find();
        call.answer.integer(entry == null ? 0 : entry.version());
      }
      case COUNT -> count();
      case SET -> StringFunctors.set(call);
      case GET_AND_DELETE -> StringFunctors.getAndDelete(call);
      case GET_AND_EXPIRE -> ExpiryFunctors.getAndExpire(call);
      case EXPIRE -> ExpiryFunctors.expire(call);
      case GET_EXPIRY -> ExpiryFunctors.getExpiry(call);
      case LENGTH -> call.answer.integer(StringFunctors.lengthOf(call.find()));
      case GET_RANGE -> StringFunctors.getRange(call);
      case SET_RANGE -> StringFunctors.setRange(call);
      case ADD_FLOAT -> CounterFunctors.addFloat(call);
      case MAX -> CounterFunctors.bound(call, Math::max);
      case MIN -> CounterFunctors.bound(call, Math::min);
      case SCAN -> ScanFunctors.scan(call);
      case SAMPLE -> ScanFunctors.sample(call);
      case FLUSH -> {
        call.store.clear();
        call.answer.ok();
      }
    }
  }
}
