package io.aloha.client;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Reply;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An {@link AlohaClient} whose calls wait, and throw {@link AlohaException}. An interrupt stays set
 * but does not end a wait, as that would lose the outcome; the timeout does.
 */
public final class BlockingClient {
  private final AlohaClient client;

  BlockingClient(AlohaClient client) {
    this.client = client;
  }

  /** See {@link AlohaClient#putAll}. */
  public void putAll(Map<Bytes, Bytes> values) {
    await(client.putAll(values));
  }

  /** See {@link AlohaClient#getAll}. */
  public Map<Bytes, Bytes> getAll(Collection<Bytes> keys) {
    return await(client.getAll(keys));
  }

  /** See {@link AlohaClient#version}. */
  public long version() {
    return await(client.version());
  }

  /** See {@link AlohaClient#getAllAt(long, Collection)}. */
  public Map<Bytes, Bytes> getAllAt(long version, Collection<Bytes> keys) {
    return await(client.getAllAt(version, keys));
  }

  /** See {@link AlohaClient#getAllAt(Instant, Collection)}. */
  public Map<Bytes, Bytes> getAllAt(Instant time, Collection<Bytes> keys) {
    return await(client.getAllAt(time, keys));
  }

  /** See {@link AlohaClient#call}. */
  public Reply call(String procedure, List<Bytes> keys, List<Bytes> arguments) {
    return await(client.call(procedure, keys, arguments));
  }

  /** See {@link AlohaClient#transact}. The body runs on the calling thread. */
  public <T extends @Nullable Object> T transact(Function<Transaction, T> body) {
    return client.interaction(body).run();
  }

  static <T> T await(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof AlohaException cause) {
        // It was made on the client's loop, whose stack says nothing to the caller.
        cause.fillInStackTrace();
        throw cause;
      }
      throw e;
    }
  }
}
