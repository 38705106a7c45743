package io.aloha.commands.procedure;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import io.aloha.store.HashedKey;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The bundles that a partition has been sent. They live in its hidden store, so checkpoints and
 * learners get them too.
 */
public final class BundleLibrary {
  /**
   * Enough for front ends of several releases at once. One whose bundle was dropped sends it again.
   */
  private static final int KEPT_BUNDLES = 4;

  private static final byte[] INDEX = {'i'};

  private final Store hidden;
  private final Map<Bytes, ProcedureBundle> loaded = new HashMap<>();

  public BundleLibrary(Store hidden) {
    this.hidden = hidden;
  }

  /** Stores a bundle as the newest. */
  public void define(long version, byte[] digest, byte[] encoded) {
    List<byte[]> digests = new ArrayList<>(digests());
    if (!digests.removeIf(known -> Arrays.equals(known, digest))) {
      hidden.put(key(name(digest)), version, ByteWindow.of(encoded), Store.NO_EXPIRY);
    }
    digests.add(digest);
    if (digests.size() > KEPT_BUNDLES) {
      byte[] oldest = digests.remove(0);
      hidden.delete(key(name(oldest)));
      loaded.remove(Bytes.of(oldest));
    }
    hidden.put(
        key(INDEX),
        version,
        ByteWindow.of(new Encoder().list(digests, (known, out) -> out.sized(known)).finish()),
        Store.NO_EXPIRY);
  }

  /** Shows each bundle's digest and code, the oldest first. */
  public void forEach(BiConsumer<byte[], byte[]> visitor) {
    digests().forEach(digest -> visitor.accept(digest, requireNonNull(get(name(digest)))));
  }

  private List<byte[]> digests() {
    byte[] index = get(INDEX);
    return index == null ? List.of() : new Decoder(index).list(Decoder::sized);
  }

  /** The bundle, or null if the partition lacks it. */
  public @Nullable ProcedureBundle find(byte[] digest) {
    if (digest.length == 0) {
      return ProcedureBundle.BUILT_IN;
    }
    return loaded.computeIfAbsent(Bytes.of(digest), unused -> load(digest));
  }

  private @Nullable ProcedureBundle load(byte[] digest) {
    byte[] encoded = get(name(digest));
    try {
      return encoded == null ? null : ProcedureBundle.decode(encoded);
    } catch (IllegalArgumentException broken) {
      // The front end loaded it, so other replicas may have too: going on without it would diverge.
      throw new HaltException(
          "cannot load procedures that a front end could: " + broken.getMessage());
    }
  }

  private byte @Nullable [] get(byte[] name) {
    KeyEntry entry = hidden.find(key(name), Store.LATEST);
    return entry == null ? null : entry.value().copy();
  }

  private HashedKey key(byte[] name) {
    return hidden.key(0, name, 0, name.length);
  }

  private static byte[] name(byte[] digest) {
    return new Encoder().u8('b').raw(digest, 0, digest.length).finish();
  }
}
