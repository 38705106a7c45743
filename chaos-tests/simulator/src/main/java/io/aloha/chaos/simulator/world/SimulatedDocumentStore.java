package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.MembershipStore;
import io.aloha.engine.host.MembershipStore.Documents;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The two documents, behind a store that can be unreachable and can leave a swap in doubt. */
public final class SimulatedDocumentStore {
  private static final long TIMEOUT_MICROS = 300 * EventScheduler.MILLI;

  private final World world;
  private Topology topology;
  private @Nullable Membership membership;
  private @Nullable Membership newest;
  private long revision;
  private int outages;
  private double doubtChance;

  SimulatedDocumentStore(World world, Topology topology) {
    this.world = world;
    this.topology = topology;
  }

  public Topology topology() {
    return topology;
  }

  /** The last membership written, even if the document has since been lost. */
  public Optional<Membership> newest() {
    return Optional.ofNullable(newest);
  }

  public boolean hasMembership() {
    return membership != null;
  }

  public void loseMembership() {
    membership = null;
    revision++;
  }

  /** Puts an old document back, as a restore of the store itself would. */
  public void restore(Membership old) {
    membership = old;
    revision++;
  }

  public SimulatedNetwork.Obstacle becomeUnreachable() {
    outages++;
    return () -> outages--;
  }

  /** Sets how often a swap gets no answer. It may then have happened, or happen later, or not. */
  public void setDoubtChance(double chance) {
    doubtChance = chance;
  }

  void setTopology(Topology next) {
    topology = next;
  }

  MembershipStore portOf(SimulatedProcess process) {
    return new MembershipStore() {
      @Override
      public void read(Consumer<Optional<Documents>> done) {
        call(process, () -> Optional.of(new Documents(topology, membership, token())), done);
      }

      @Override
      public void swap(String expected, Membership next, Consumer<Optional<String>> done) {
        call(process, () -> trySwap(expected, next), done);
      }
    };
  }

  private <T> void call(
      SimulatedProcess process, Supplier<Optional<T>> request, Consumer<Optional<T>> done) {
    if (!process.alive()) {
      return;
    }
    world.after(
        delay(),
        () -> {
          Optional<T> answer = outages > 0 ? Optional.empty() : request.get();
          long back = outages > 0 ? world.random().between(0, TIMEOUT_MICROS) : delay();
          world.after(back, () -> process.input(() -> done.accept(answer)));
        });
  }

  private Optional<String> trySwap(String expected, Membership next) {
    if (!world.random().chance(doubtChance)) {
      return apply(expected, next);
    }
    if (world.random().chance(0.7)) {
      world.after(world.random().spread(1, TIMEOUT_MICROS), () -> apply(expected, next));
    }
    return Optional.empty();
  }

  private Optional<String> apply(String expected, Membership next) {
    if (!expected.equals(token())) {
      return Optional.empty();
    }
    membership = next;
    newest = next;
    revision++;
    String written = token();
    world.tell("store", () -> describe(next));
    world.announce(observer -> observer.swapped(next));
    return Optional.of(written);
  }

  private String token() {
    return Long.toString(revision);
  }

  private long delay() {
    return world.vary(world.latencies().storeMicros());
  }

  private static String describe(Membership membership) {
    return membership.members().stream()
        .map(member -> member.name() + "=" + member.role())
        .collect(
            Collectors.joining(
                " ", "version " + membership.version() + " (" + membership.cause() + "): ", ""));
  }
}
