package io.aloha.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.aloha.client.CommandOutcome.Kind;
import io.lettuce.core.RedisException;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.protocol.AsyncCommand;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.ProtocolKeyword;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;

/**
 * One connection to a front end. It never reconnects or sends anything again, and it closes when
 * the front end is silent for longer than its oldest commands allow.
 *
 * <p>Use it on the client's loop. Netty keeps the order of one thread's writes, but would let those
 * of its own thread get between a token and its command.
 */
final class FrontEndConnection {
  private static final long CHECK_MILLIS = 100;

  /** Commands that were sent together. */
  private record Exchange(
      List<AsyncCommand<byte[], byte[], CommandOutcome>> commands,
      long allowedSilenceNanos,
      CompletableFuture<List<CommandOutcome>> answers) {
    void finish(String whyLost) {
      CommandOutcome lost = CommandOutcome.failure(Kind.LOST, whyLost);
      answers.complete(
          commands.stream().map(sent -> sent.exceptionally(broken -> lost).getNow(lost)).toList());
    }
  }

  /** Lettuce would take charge of a block if {@code toString} gave it the word MULTI. */
  private record Keyword(String word) implements ProtocolKeyword {
    @Override
    public byte[] getBytes() {
      return word.getBytes(StandardCharsets.US_ASCII);
    }
  }

  final FrontEndAddress address;
  private final StatefulConnection<byte[], byte[]> connection;
  private final ScheduledExecutorService loop;
  private final Consumer<FrontEndConnection> onClose;
  private CompletableFuture<Void> closing = CompletableFuture.completedFuture(null);
  private final Future<?> checks;
  private final ArrayDeque<Exchange> unanswered = new ArrayDeque<>();
  private long heardNanos;
  private boolean retired;

  FrontEndConnection(
      FrontEndAddress address,
      StatefulConnection<byte[], byte[]> connection,
      ScheduledExecutorService loop,
      Consumer<FrontEndConnection> onClose) {
    this.address = address;
    this.connection = connection;
    this.loop = loop;
    this.onClose = onClose;
    checks = loop.scheduleWithFixedDelay(this::check, CHECK_MILLIS, CHECK_MILLIS, MILLISECONDS);
  }

  boolean isUsable() {
    return !retired && connection.isOpen();
  }

  /** Sends commands with nothing between them. Each has its answer by the deadline. */
  CompletableFuture<List<CommandOutcome>> send(
      List<ClientCommand> commands, CallDeadline deadline) {
    if (!isUsable() || deadline.remainingNanos() <= 0) {
      String why = isUsable() ? "the time was up before it was sent" : broken();
      return CompletableFuture.completedFuture(
          Collections.nCopies(commands.size(), CommandOutcome.failure(Kind.UNAVAILABLE, why)));
    }
    Exchange exchange =
        new Exchange(
            commands.stream().map(FrontEndConnection::encode).toList(),
            deadline.allowedSilence().toNanos(),
            new CompletableFuture<>());
    if (unanswered.isEmpty()) {
      heardNanos = System.nanoTime();
    }
    unanswered.add(exchange);
    Future<?> timer =
        loop.schedule(() -> exchange.finish(silent()), deadline.remainingNanos(), NANOSECONDS);
    var unused =
        CompletableFuture.allOf(exchange.commands().toArray(CompletableFuture<?>[]::new))
            .whenCompleteAsync((nothing, failure) -> ended(exchange, failure == null), loop);
    try {
      connection.dispatch(exchange.commands());
    } catch (RedisException e) {
      close(broken());
    }
    return exchange.answers().whenComplete((answers, never) -> timer.cancel(false));
  }

  /** Takes no more commands, and closes once those under way are answered. */
  void retire() {
    retired = true;
  }

  void close(String why) {
    retired = true;
    if (checks.cancel(false)) {
      closing = connection.closeAsync();
      onClose.accept(this);
    }
    while (!unanswered.isEmpty()) {
      unanswered.remove().finish(why);
    }
  }

  /** Completes when a close that has begun is over. */
  CompletableFuture<Void> closing() {
    return closing;
  }

  private void ended(Exchange exchange, boolean answered) {
    heardNanos = System.nanoTime();
    if (answered) {
      unanswered.remove(exchange);
      exchange.finish(broken());
    } else {
      close(broken());
    }
  }

  private void check() {
    Exchange oldest = unanswered.peek();
    if (oldest == null
        ? !isUsable()
        : System.nanoTime() - heardNanos > oldest.allowedSilenceNanos()) {
      close(silent());
    }
  }

  private String broken() {
    return "the connection to " + address + " broke";
  }

  private String silent() {
    return address + " did not answer in time";
  }

  private static AsyncCommand<byte[], byte[], CommandOutcome> encode(ClientCommand command) {
    CommandArgs<byte[], byte[]> arguments = new CommandArgs<>(ByteArrayCodec.INSTANCE);
    command.arguments().forEach(argument -> arguments.add(argument.toArray()));
    return new AsyncCommand<>(
        new io.lettuce.core.protocol.Command<>(
            new Keyword(command.name()), new CommandOutcomeDecoder(), arguments));
  }
}
