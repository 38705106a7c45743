package io.aloha.client;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Reply;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A client of one cluster. Each call is one strictly serializable transaction, which takes effect
 * at most once however often the client has to send it. Calls that are under way together may take
 * effect in any order. A future fails with an {@link AlohaException}; cancelling it stops nothing.
 *
 * <p>Share one client between all threads, and close it at the end.
 */
public final class AlohaClient implements AutoCloseable {
  private static final int TRANSACTION_THREADS = 64;
  private static final long IDLE_THREAD_SECONDS = 5;

  /** The settings of a client that has yet to be made. */
  public static final class Builder {
    private static final Duration LONGEST_TIMEOUT = Duration.ofHours(1);

    private final List<FrontEndAddress> addresses;
    private Supplier<@Nullable String> password = () -> null;
    private boolean tls;
    private @Nullable Path authorities;
    private Duration timeout = Duration.ofSeconds(30);

    private Builder(List<FrontEndAddress> addresses) {
      this.addresses = addresses;
    }

    /** The cluster's password, or null, the default, if it has none. */
    public Builder password(@Nullable String password) {
      return passwordFrom(() -> password);
    }

    /** Asks for the password at each new connection, so that it can rotate. It should be quick. */
    public Builder passwordFrom(Supplier<@Nullable String> source) {
      password = source;
      return this;
    }

    /** Uses TLS, and trusts the JVM's CAs. A certificate must name the address's host. */
    public Builder tls() {
      tls = true;
      authorities = null;
      return this;
    }

    /** Like {@link #tls()}, with the CAs in a PEM file, which is read for each new connection. */
    public Builder tls(Path caFile) {
      if (!Files.isRegularFile(caFile) || !Files.isReadable(caFile)) {
        throw new IllegalArgumentException("cannot read the CAs from " + caFile);
      }
      tls = true;
      authorities = caFile;
      return this;
    }

    /** The time that a call has for all its attempts: 30 seconds by default, at most an hour. */
    public Builder timeout(Duration timeout) {
      if (timeout.compareTo(Duration.ofMillis(1)) < 0 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
        throw new IllegalArgumentException(
            "the timeout is " + timeout + ", but must be between a millisecond and an hour");
      }
      this.timeout = timeout;
      return this;
    }

    /** Makes the client, which connects at its first call. */
    public AlohaClient build() {
      return new AlohaClient(this);
    }
  }

  private final FrontEndSelector frontEnds;
  private final Duration timeout;

  /** Callers' code never runs on the loop, where blocking would stop every call. */
  private final Executor callbacks = new ForkJoinPool();

  private final Executor transactions;

  private AlohaClient(Builder settings) {
    // No pool is ever shut down, so that every call can end. Idle threads go by themselves.
    ScheduledThreadPoolExecutor loop = new ScheduledThreadPoolExecutor(1, daemons("aloha-client"));
    loop.setRemoveOnCancelPolicy(true);
    loop.setKeepAliveTime(IDLE_THREAD_SECONDS, TimeUnit.SECONDS);
    loop.allowCoreThreadTimeOut(true);
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            TRANSACTION_THREADS,
            TRANSACTION_THREADS,
            IDLE_THREAD_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            daemons("aloha-transaction"));
    pool.allowCoreThreadTimeOut(true);
    transactions = pool;
    frontEnds =
        new FrontEndSelector(
            settings.addresses,
            new ConnectionSecurity(settings.password, settings.tls, settings.authorities),
            loop);
    timeout = settings.timeout;
  }

  /** Takes each front end's {@code host:port}, or the one of a Service in front of them. */
  public static Builder builder(String... addresses) {
    if (addresses.length == 0) {
      throw new IllegalArgumentException("give the address of at least one front end");
    }
    return new Builder(Stream.of(addresses).map(FrontEndAddress::parse).distinct().toList());
  }

  /** Sets all these values at once. They do not expire. */
  public CompletableFuture<Void> putAll(Map<Bytes, Bytes> values) {
    return values.isEmpty()
        ? CompletableFuture.completedFuture(null)
        : write(ClientCommand.setAll(values)).thenAccept(ok -> {});
  }

  /** The values of those keys that exist, all as of one moment. */
  public CompletableFuture<Map<Bytes, Bytes>> getAll(Collection<Bytes> keys) {
    return readValues(ClientCommand.of("MGET"), keys);
  }

  /** The newest committed version. */
  public CompletableFuture<Long> version() {
    return read(ClientCommand.of("ALOHA.VERSION"))
        .thenApply(it -> ((Reply.Whole) it.reply()).number());
  }

  /** Like {@link #getAll}, at a {@link #version} that the cluster still keeps. */
  public CompletableFuture<Map<Bytes, Bytes>> getAllAt(long version, Collection<Bytes> keys) {
    return readValues(ClientCommand.of("ALOHA.MGETAT", Long.toString(version)), keys);
  }

  /** Like {@link #getAll}, at a past time by the cluster's clock that it still keeps. */
  public CompletableFuture<Map<Bytes, Bytes>> getAllAt(Instant time, Collection<Bytes> keys) {
    return readValues(ClientCommand.of("ALOHA.MGETAT", time.toString()), keys);
  }

  /** Calls a procedure, and gives what it returns. */
  public CompletableFuture<Reply> call(String procedure, List<Bytes> keys, List<Bytes> arguments) {
    ClientCommand call = ClientCommand.of("FCALL", procedure, Integer.toString(keys.size()));
    return write(call.with(keys).with(arguments)).thenApply(CommandOutcome::reply);
  }

  /**
   * Runs {@code body} on a thread of the client's, and commits its writes if nothing that it read
   * has changed. Otherwise it runs it again, so the body should have no other effects. If the body
   * throws an exception on reads that still hold, nothing is written and the future fails with it.
   */
  public <T extends @Nullable Object> CompletableFuture<T> transact(Function<Transaction, T> body) {
    return handOver(CompletableFuture.supplyAsync(interaction(body)::run, transactions));
  }

  /** The same calls, for a thread that waits for each. */
  public BlockingClient blocking() {
    return new BlockingClient(this);
  }

  /** Fails the calls that are under way, and closes the connections. */
  @Override
  public void close() {
    frontEnds.await(frontEnds::close);
  }

  <T extends @Nullable Object> InteractiveTransactionRunner<T> interaction(
      Function<Transaction, T> body) {
    return new InteractiveTransactionRunner<>(frontEnds, new CallDeadline(timeout), body);
  }

  private CompletableFuture<Map<Bytes, Bytes>> readValues(
      ClientCommand command, Collection<Bytes> keys) {
    List<Bytes> wanted = List.copyOf(keys);
    return wanted.isEmpty()
        ? CompletableFuture.completedFuture(Map.of())
        : read(command.with(wanted)).thenApply(answer -> answer.valuesOf(wanted));
  }

  private CompletableFuture<CommandOutcome> read(ClientCommand command) {
    return handOver(RetryingCall.read(frontEnds, new CallDeadline(timeout), command));
  }

  private CompletableFuture<CommandOutcome> write(ClientCommand command) {
    return handOver(RetryingCall.write(frontEnds, new CallDeadline(timeout), command));
  }

  private <T extends @Nullable Object> CompletableFuture<T> handOver(CompletableFuture<T> inner) {
    return inner.whenCompleteAsync((value, failure) -> {}, callbacks);
  }

  private static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
