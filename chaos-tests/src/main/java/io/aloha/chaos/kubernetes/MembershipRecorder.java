package io.aloha.chaos.kubernetes;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.ObjectNames;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.Watch;
import io.fabric8.kubernetes.client.Watcher;
import io.fabric8.kubernetes.client.WatcherException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** Every version of the membership from now on. Polling would miss some, and their causes. */
final class MembershipRecorder implements AutoCloseable {
  private static final List<String> PLANNED =
      List.of(" shuts down", " hands over", " is no longer wanted");

  private final List<Membership> seen = new CopyOnWriteArrayList<>();
  private final Watch watch;

  MembershipRecorder(ClusterResource database) {
    watch =
        database
            .client()
            .configMaps()
            .withName(ObjectNames.membership(database.name()))
            .watch(
                new Watcher<ConfigMap>() {
                  @Override
                  public void eventReceived(Action action, ConfigMap document) {
                    ClusterResource.membershipIn(document).ifPresent(seen::add);
                  }

                  /** What is awaited then never comes, which fails the fault. */
                  @Override
                  public void onClose(WatcherException cause) {}
                });
    ApiPolling.until("the watch of the membership to begin", () -> !seen.isEmpty());
  }

  /** Whether this very run of the node is a member. */
  static boolean has(Membership membership, Member run) {
    return membership
        .member(run.name())
        .filter(now -> now.incarnation() == run.incarnation())
        .isPresent();
  }

  /** Whether the version's cause says that the member left of its own accord. */
  static boolean isPlanned(Membership without, Member member) {
    return PLANNED.stream().anyMatch(deed -> without.cause().contains(member.name() + deed));
  }

  static String describe(Membership membership) {
    return "membership " + membership.version() + ": " + membership.cause();
  }

  Membership first(String what, Predicate<Membership> wanted) {
    return ApiPolling.found(what, () -> seen.stream().filter(wanted).findFirst());
  }

  Membership firstWithout(Member run) {
    return first("a membership without " + run.name(), membership -> !has(membership, run));
  }

  @Override
  public void close() {
    watch.close();
  }
}
