package io.aloha.tools.demo;

import io.aloha.cluster.HaltException;
import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.client.FrontEndEndpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisException;

/** Clients making transfers and an auditor checking the total, each on its own connection. */
public final class DemoLoad implements AutoCloseable {
  static final int CLIENTS = 8;

  private static final Duration AUDIT_PERIOD = Duration.ofMillis(10);
  private static final Duration RETRY_DELAY = Duration.ofMillis(50);

  private final List<TransferClient> clients = new ArrayList<>();
  private final List<CompletableFuture<Void>> workers = new ArrayList<>();
  private final LongAccumulator longestGapNanos = new LongAccumulator(Math::max, 0);
  private final AtomicLong audits = new AtomicLong();
  private final Map<String, Long> errors = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable String> violation = new AtomicReference<>();
  private volatile boolean open = true;

  DemoLoad(DemoBank bank, List<FrontEndEndpoint> frontEnds) {
    for (int i = 0; i < CLIENTS; i++) {
      TransferClient client = new TransferClient(bank, longestGapNanos);
      clients.add(client);
      employ(frontEnds.get(i % frontEnds.size()), client::transfer);
    }
    employ(frontEnds.get(0), this::audit);
  }

  /** Returns once every client has had that many more transfers acknowledged, and an audit held. */
  public void awaitTransfers(int each) {
    long[] before = clients.stream().mapToLong(TransferClient::acknowledged).toArray();
    long auditsBefore = audits();
    DemoWait.until(
        () -> "transfers are not being acknowledged; the clients' errors: " + errors(),
        () -> {
          failOnViolation();
          return audits() > auditsBefore
              && IntStream.range(0, CLIENTS)
                  .allMatch(i -> clients.get(i).acknowledged() >= before[i] + each);
        });
  }

  /** Returns after that long, if transfers are still being acknowledged. */
  public void runFor(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    do {
      awaitTransfers(1);
    } while (System.nanoTime() - end < 0);
  }

  /** The longest time between two of one client's acknowledgements, since this was last asked. */
  public Duration takeLongestPause() {
    return Duration.ofNanos(longestGapNanos.getThenReset());
  }

  public long transfers() {
    return clients.stream().mapToLong(TransferClient::acknowledged).sum();
  }

  public long audits() {
    return audits.get();
  }

  /** How often the clients got each error. */
  public Map<String, Long> errors() {
    return Map.copyOf(errors);
  }

  /**
   * Lets each client finish its request, and stops.
   *
   * @throws HaltException if an audit failed or a reply was wrong
   */
  @Override
  public void close() {
    open = false;
    workers.forEach(CompletableFuture::join);
    failOnViolation();
  }

  private void failOnViolation() {
    String found = violation.get();
    if (found != null) {
      throw new HaltException(found);
    }
  }

  private void audit(Jedis jedis) {
    DemoBank.audit(jedis);
    audits.incrementAndGet();
    LockSupport.parkNanos(AUDIT_PERIOD.toNanos());
  }

  private void employ(FrontEndEndpoint frontEnd, Consumer<Jedis> job) {
    workers.add(
        CompletableFuture.runAsync(
            () -> work(frontEnd, job), DaemonThreads.perTask("demo-client")));
  }

  private void work(FrontEndEndpoint frontEnd, Consumer<Jedis> job) {
    while (open && violation.get() == null) {
      try (Jedis jedis = frontEnd.connect(DemoBank.REPLY_TIMEOUT)) {
        while (open) {
          job.accept(jedis);
        }
      } catch (JedisException error) {
        errors.merge(String.valueOf(error.getMessage()), 1L, Long::sum);
        if (!ErrorReplies.allowed(error)) {
          violation.compareAndSet(null, "check failed: a client got " + error.getMessage());
        }
        LockSupport.parkNanos(RETRY_DELAY.toNanos());
      } catch (HaltException wrong) {
        violation.compareAndSet(null, wrong.getMessage());
      } catch (RuntimeException | Error wrong) {
        violation.compareAndSet(null, "check failed: " + wrong);
      }
    }
  }
}
