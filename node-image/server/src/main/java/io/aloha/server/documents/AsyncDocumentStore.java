package io.aloha.server.documents;

import static io.aloha.cluster.document.DocumentCodec.readMembership;
import static io.aloha.cluster.document.DocumentCodec.readTopology;
import static io.aloha.cluster.document.DocumentCodec.write;

import io.aloha.cluster.document.MalformedDocumentException;
import io.aloha.cluster.document.NewerFormatException;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.EventLog;
import io.aloha.engine.host.MembershipStore;
import io.aloha.server.thread.DaemonThreads;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The membership store on a {@link DocumentStorage}. Calls run in order on one thread, so a read
 * never overtakes a swap, and one that has not ended by its deadline gives nothing. Making a store
 * blocks for one read.
 */
public final class AsyncDocumentStore implements MembershipStore, AutoCloseable {
  private static final long DEADLINE_SECONDS = 3;

  /** What a call gives, and what was wrong with it; empty if nothing was. */
  private record Outcome<T>(Optional<T> value, String problem) {
    static <T> Outcome<T> failed(String problem) {
      return new Outcome<>(Optional.empty(), problem);
    }
  }

  private interface Call<T> {
    Outcome<T> run() throws IOException;
  }

  private final DocumentStorage storage;
  private final Executor loop;
  private final FailureStreakLog reading;
  private final FailureStreakLog swapping;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(DaemonThreads.factory("aloha-documents"));

  AsyncDocumentStore(DocumentStorage storage, Executor loop, EventLog events) {
    this.storage = storage;
    this.loop = loop;
    reading = new FailureStreakLog(events, "read " + storage);
    swapping = new FailureStreakLog(events, "update " + storage);
    warm();
  }

  /** A store on the files in a folder, whose callbacks {@code loop} runs. */
  public static AsyncDocumentStore onFiles(Path folder, Executor loop, EventLog events) {
    return new AsyncDocumentStore(new FileStorage(folder), loop, events);
  }

  /** A store on a cluster's ConfigMaps, for a node in a pod. */
  public static AsyncDocumentStore onConfigMaps(
      String namespace, String cluster, Executor loop, EventLog events) {
    return new AsyncDocumentStore(ConfigMapStorage.inCluster(namespace, cluster), loop, events);
  }

  @Override
  public void read(Consumer<Optional<Documents>> done) {
    call(() -> parse(storage.read()), reading, done);
    thread.execute(storage::warm);
  }

  @Override
  public void swap(String revision, Membership next, Consumer<Optional<String>> done) {
    call(() -> new Outcome<>(storage.swap(revision, write(next)), ""), swapping, done);
  }

  @Override
  public void close() {
    thread.execute(storage::close);
    thread.shutdown();
  }

  /** Loads what calls need before any has a deadline, and before a failover waits for a swap. */
  private void warm() {
    readTopology(write(new Topology(1, ClusterSettings.DEFAULTS, List.of())));
    if (attempt(() -> parse(storage.read())).value().isPresent()) {
      storage.warm();
    }
  }

  private Outcome<Documents> parse(DocumentStorage.Texts texts) {
    Topology topology = readTopology(texts.topology());
    @Nullable Membership membership = null;
    String problem = "";
    try {
      membership = texts.membership().isBlank() ? null : readMembership(texts.membership());
    } catch (MalformedDocumentException e) {
      problem = e.getMessage() + "; it counts as empty, and is rebuilt from the volumes";
    }
    return new Outcome<>(
        Optional.of(new Documents(topology, membership, texts.revision())), problem);
  }

  private <T> void call(Call<T> call, FailureStreakLog trouble, Consumer<Optional<T>> done) {
    CompletableFuture<Outcome<T>> outcome = new CompletableFuture<>();
    var unused =
        outcome
            .completeOnTimeout(
                Outcome.failed("no answer in " + DEADLINE_SECONDS + " s"),
                DEADLINE_SECONDS,
                TimeUnit.SECONDS)
            .thenAccept(
                result ->
                    loop.execute(
                        () -> {
                          trouble.report(result.value().isPresent(), result.problem());
                          done.accept(result.value());
                        }));
    thread.execute(
        () -> {
          if (!outcome.isDone()) {
            outcome.complete(attempt(call));
          }
        });
  }

  private <T> Outcome<T> attempt(Call<T> call) {
    try {
      return call.run();
    } catch (FileSystemException e) {
      return Outcome.failed(e.toString());
    } catch (IOException | MalformedDocumentException | NewerFormatException e) {
      return Outcome.failed(String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      loop.execute(
          () -> {
            throw e;
          });
      return Outcome.failed(e.toString());
    }
  }
}
