package io.aloha.server.documents;

import static io.aloha.crds.document.Documents.readMembership;
import static io.aloha.crds.document.Documents.readTopology;
import static io.aloha.crds.document.Documents.write;

import io.aloha.crds.document.MalformedDocumentException;
import io.aloha.crds.document.NewerFormatException;
import io.aloha.engine.host.Events;
import io.aloha.engine.host.MembershipStore;
import io.aloha.engine.membership.Membership;
import io.aloha.engine.membership.Settings;
import io.aloha.engine.membership.Topology;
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
 * The membership store on a {@link Shelf}. Calls run in order on one thread, so a read never
 * overtakes a swap, and one that has not ended by its deadline gives nothing. Making a store blocks
 * for one read.
 */
public final class DocumentStore implements MembershipStore, AutoCloseable {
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

  private final Shelf shelf;
  private final Executor loop;
  private final Trouble reading;
  private final Trouble swapping;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread worker = new Thread(task, "aloha-documents");
            worker.setDaemon(true);
            return worker;
          });

  DocumentStore(Shelf shelf, Executor loop, Events events) {
    this.shelf = shelf;
    this.loop = loop;
    reading = new Trouble(events, "read " + shelf);
    swapping = new Trouble(events, "update " + shelf);
    warm();
  }

  /** A store on the files in a folder, whose callbacks {@code loop} runs. */
  public static DocumentStore onFiles(Path folder, Executor loop, Events events) {
    return new DocumentStore(new FileShelf(folder), loop, events);
  }

  /** A store on a cluster's ConfigMaps, for a node in a pod. */
  public static DocumentStore onConfigMaps(
      String namespace, String cluster, Executor loop, Events events) {
    return new DocumentStore(ConfigMapShelf.inCluster(namespace, cluster), loop, events);
  }

  @Override
  public void read(Consumer<Optional<Documents>> done) {
    call(() -> parse(shelf.read()), reading, done);
    thread.execute(shelf::warm);
  }

  @Override
  public void swap(String revision, Membership next, Consumer<Optional<String>> done) {
    call(() -> new Outcome<>(shelf.swap(revision, write(next)), ""), swapping, done);
  }

  @Override
  public void close() {
    thread.execute(shelf::close);
    thread.shutdown();
  }

  /** Loads what calls need before any has a deadline, and before a failover waits for a swap. */
  private void warm() {
    readTopology(write(new Topology(1, Settings.DEFAULTS, List.of())));
    if (attempt(() -> parse(shelf.read())).value().isPresent()) {
      shelf.warm();
    }
  }

  private Outcome<Documents> parse(Shelf.Texts texts) {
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

  private <T> void call(Call<T> call, Trouble trouble, Consumer<Optional<T>> done) {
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
