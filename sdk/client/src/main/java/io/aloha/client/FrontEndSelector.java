package io.aloha.client;

import io.aloha.client.CommandOutcome.Kind;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.MaintNotificationsConfig;
import io.lettuce.core.RedisClient;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.protocol.ProtocolVersion;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the front end to talk to, and keeps the connections to it. Use it on the client's loop.
 */
final class FrontEndSelector {
  private static final int MOST_IDLE_CONNECTIONS = 64;
  private static final String CLOSED = "the client is closed";
  private static final String ONLY_TLS = "ERR this port speaks only TLS";
  private static final Pattern BAD_PASSWORD = Pattern.compile("^(NOAUTH|WRONGPASS|ERR AUTH) ");

  /** A connection, or why there is none. */
  sealed interface Dial {}

  record Connected(FrontEndConnection link) implements Dial {}

  record Failed(CommandOutcome answer) implements Dial {}

  final ScheduledExecutorService loop;
  private final List<FrontEndAddress> addresses;
  private final ConnectionSecurity security;
  private final RedisClient lettuce = RedisClient.create();
  private final Set<FrontEndConnection> open = new HashSet<>();
  private final List<CompletableFuture<Dial>> dialing = new ArrayList<>();
  private final ArrayDeque<FrontEndConnection> idle = new ArrayDeque<>();
  private @Nullable CompletableFuture<Dial> shared;
  private int current;
  private boolean closed;

  FrontEndSelector(
      List<FrontEndAddress> addresses, ConnectionSecurity security, ScheduledExecutorService loop) {
    this.addresses = addresses;
    this.security = security;
    this.loop = loop;
    current = ThreadLocalRandom.current().nextInt(addresses.size());
    lettuce.setOptions(
        ClientOptions.builder()
            .autoReconnect(false)
            .sslOptions(security.sslOptions())
            .disconnectedBehavior(ClientOptions.DisconnectedBehavior.REJECT_COMMANDS)
            .protocolVersion(ProtocolVersion.RESP2)
            .maintNotificationsConfig(MaintNotificationsConfig.disabled())
            .timeoutOptions(TimeoutOptions.builder().timeoutCommands(false).build())
            .build());
  }

  /** Takes a step on the loop, and waits for its result. Call it from any other thread. */
  <R> R await(Supplier<CompletableFuture<R>> step) {
    return CompletableFuture.completedFuture(step).thenComposeAsync(Supplier::get, loop).join();
  }

  /** The connection that all calls share, except transactions. */
  CompletableFuture<Dial> shared(CallDeadline deadline) {
    if (shared == null
        || (shared.isDone() && !(shared.join() instanceof Connected it && it.link().isUsable()))) {
      shared = dial(deadline.allowedSilence());
    }
    return within(deadline, shared);
  }

  /** A connection for one transaction, which must {@link #giveBack} or close it. */
  CompletableFuture<Dial> borrow(CallDeadline deadline) {
    while (!idle.isEmpty()) {
      FrontEndConnection link = idle.pop();
      if (link.isUsable()) {
        return CompletableFuture.completedFuture(new Connected(link));
      }
    }
    CompletableFuture<Dial> dial = dial(deadline.allowedSilence());
    return within(deadline, dial)
        .whenComplete(
            (result, never) -> {
              if (result instanceof Failed) {
                var unused = dial.thenAccept(this::keepLate);
              }
            });
  }

  /** Takes a connection that watches nothing. */
  void giveBack(FrontEndConnection link) {
    if (idle.size() < MOST_IDLE_CONNECTIONS) {
      idle.push(link);
    } else {
      link.retire();
    }
  }

  /** Sends commands, and turns to the next address if this front end cannot serve them. */
  CompletableFuture<List<CommandOutcome>> send(
      FrontEndConnection link, List<ClientCommand> commands, CallDeadline deadline) {
    return link.send(commands, deadline)
        .whenComplete(
            (answers, never) -> {
              if (answers.stream().anyMatch(CommandOutcome::isRetryable)) {
                avoid(link);
              }
            });
  }

  CompletableFuture<Void> close() {
    if (closed) {
      return CompletableFuture.completedFuture(null);
    }
    closed = true;
    List.copyOf(dialing).forEach(dial -> dial.complete(failed(Kind.REFUSED, CLOSED)));
    List<FrontEndConnection> links = List.copyOf(open);
    links.forEach(link -> link.close(CLOSED));
    // Lettuce would close them again, and log a warning for each.
    return CompletableFuture.allOf(
            links.stream().map(FrontEndConnection::closing).toArray(CompletableFuture<?>[]::new))
        .exceptionally(alreadyBroken -> null)
        .thenCompose(nothing -> lettuce.shutdownAsync());
  }

  /** Also with one address: behind a Service, a new connection may find another front end. */
  private void avoid(FrontEndConnection link) {
    link.retire();
    idle.stream()
        .filter(other -> other.address.equals(link.address))
        .forEach(FrontEndConnection::retire);
    passOver(link.address);
  }

  private void keepLate(Dial dial) {
    if (dial instanceof Connected connected) {
      giveBack(connected.link());
    }
  }

  private void passOver(FrontEndAddress address) {
    if (addresses.get(current).equals(address)) {
      current = (current + 1) % addresses.size();
    }
  }

  private CompletableFuture<Dial> dial(Duration allowedSilence) {
    if (closed) {
      return CompletableFuture.completedFuture(failed(Kind.REFUSED, CLOSED));
    }
    FrontEndAddress address = addresses.get(current);
    CompletableFuture<StatefulRedisConnection<byte[], byte[]>> connecting;
    try {
      connecting =
          lettuce
              .connectAsync(
                  ByteArrayCodec.INSTANCE,
                  security.uri(address).withTimeout(allowedSilence).build())
              .toCompletableFuture();
    } catch (RuntimeException e) {
      // The caller's source of passwords, or the file of CAs, may be well again at the next
      // attempt.
      connecting = CompletableFuture.failedFuture(e);
    }
    CompletableFuture<Dial> dial = new CompletableFuture<>();
    dialing.removeIf(Future::isDone);
    dialing.add(dial);
    var unused =
        connecting.whenCompleteAsync(
            (connection, failure) -> {
              if (!closed) {
                dial.complete(
                    failure == null ? linked(address, connection) : refused(address, failure));
              }
            },
            loop);
    return dial;
  }

  private Dial linked(FrontEndAddress address, StatefulConnection<byte[], byte[]> connection) {
    FrontEndConnection link = new FrontEndConnection(address, connection, loop, open::remove);
    open.add(link);
    return new Connected(link);
  }

  private Dial refused(FrontEndAddress address, Throwable failure) {
    passOver(address);
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String why = root.getMessage() == null ? root.toString() : root.getMessage();
    if (why.startsWith(ONLY_TLS)) {
      return failed(Kind.REFUSED, address + " speaks only TLS; build the client with tls(...)");
    }
    return BAD_PASSWORD.matcher(why).find()
        ? failed(Kind.REFUSED, why + " (from " + address + "; check the client's password)")
        : failed(Kind.UNAVAILABLE, "cannot connect to " + address + ": " + why);
  }

  private CompletableFuture<Dial> within(CallDeadline deadline, CompletableFuture<Dial> dial) {
    if (dial.isDone()) {
      return dial;
    }
    CompletableFuture<Dial> bounded = dial.copy();
    Dial late =
        failed(Kind.UNAVAILABLE, "cannot connect to " + addresses.get(current) + " in time");
    Future<?> timer =
        loop.schedule(
            () -> bounded.complete(late), deadline.remainingNanos(), TimeUnit.NANOSECONDS);
    return bounded.whenComplete((result, never) -> timer.cancel(false));
  }

  private static Dial failed(Kind kind, String why) {
    return new Failed(CommandOutcome.failure(kind, why));
  }
}
