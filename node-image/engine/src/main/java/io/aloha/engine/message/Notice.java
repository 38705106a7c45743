package io.aloha.engine.message;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.LevelOutlook;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sent outside any link, so also to and from nodes that are not members. A lost one is not sent
 * again.
 */
public sealed interface Notice extends Message {

  /**
   * An epoch manager's regular call, which every node answers with a heartbeat.
   *
   * @param round rises with each call; the heartbeat repeats it, which shows that the answer is
   *     newer than the question
   * @param leading the sender is the primary, sees a cluster that can serve, and can change its
   *     membership
   * @param heard the sender has lately had a heartbeat from the receiver
   * @param checkpoint the request for a checkpoint that is still to be met, or 0
   */
  record Beacon(
      long round,
      long clusterId,
      long version,
      boolean leading,
      boolean heard,
      long checkpoint,
      Health health)
      implements Notice {
    static Beacon read(Decoder in) {
      return new Beacon(
          in.number(),
          in.i64(),
          in.number(),
          in.flag(),
          in.flag(),
          in.i64(),
          new Health(in.flag(), in.text()));
    }

    @Override
    public void write(Encoder out) {
      out.number(round)
          .i64(clusterId)
          .number(version)
          .flag(leading)
          .flag(heard)
          .i64(checkpoint)
          .flag(health.down())
          .text(health.detail());
    }
  }

  /**
   * The cluster as one epoch manager sees it.
   *
   * @param down it cannot serve until some node returns, or someone forces a recovery
   * @param detail what it lacks; empty when it serves at full strength
   */
  record Health(boolean down, String detail) {
    public static final Health COMPLETE = new Health(false, "");
  }

  /**
   * A node's answer to a beacon.
   *
   * @param clusterId 0, like {@code version}, until it has seen a membership
   * @param led it has lately had a beacon from a leading primary
   * @param leaving it is about to stop, and asks to be removed first
   * @param suspects members that do not acknowledge what it sends
   * @param replica a back end's state
   */
  record Heartbeat(
      long round,
      Component component,
      long clusterId,
      long version,
      long wallMillis,
      boolean led,
      boolean leaving,
      List<String> suspects,
      @Nullable ReplicaState replica)
      implements Notice {
    static Heartbeat read(Decoder in) {
      return new Heartbeat(
          in.number(),
          in.oneOf(Component.values()),
          in.i64(),
          in.number(),
          in.i64(),
          in.flag(),
          in.flag(),
          in.list(Decoder::text),
          in.flag() ? ReplicaState.read(in) : null);
    }

    @Override
    public void write(Encoder out) {
      out.number(round)
          .choice(component)
          .i64(clusterId)
          .number(version)
          .i64(wallMillis)
          .flag(led)
          .flag(leaving);
      out.list(suspects, (name, item) -> item.text(name)).flag(replica != null);
      if (replica != null) {
        replica.write(out);
      }
    }
  }

  /**
   * Tells one run of a node that it belongs to another cluster than {@code clusterId}, and must
   * stop.
   */
  record Foreign(long incarnation, long clusterId) implements Notice {
    static Foreign read(Decoder in) {
      return new Foreign(in.i64(), in.i64());
    }

    @Override
    public void write(Encoder out) {
      out.i64(incarnation).i64(clusterId);
    }
  }

  /** A person's request to bring back a lost partition, or to hear what that would lose. */
  record Force(long request, int partition, boolean confirmed) implements Notice {
    static Force read(Decoder in) {
      return new Force(in.i64(), (int) in.number(), in.flag());
    }

    @Override
    public void write(Encoder out) {
      out.i64(request).number(partition).flag(confirmed);
    }
  }

  /**
   * A restorer's request to be the only one who writes, or to open the cluster to its clients.
   *
   * @param afterEpoch the last epoch of the data that it restores
   */
  record Restore(long request, long attempt, long afterEpoch, boolean finished) implements Notice {
    static Restore read(Decoder in) {
      return new Restore(in.i64(), in.i64(), in.number(), in.flag());
    }

    @Override
    public void write(Encoder out) {
      out.i64(request).i64(attempt).number(afterEpoch).flag(finished);
    }
  }

  /** The answer to {@link Force}, {@link Restore} or {@link Keep}. */
  record Verdict(long request, boolean possible, String text) implements Notice {
    static Verdict read(Decoder in) {
      return new Verdict(in.i64(), in.flag(), in.text());
    }

    @Override
    public void write(Encoder out) {
      out.i64(request).flag(possible).text(text);
    }
  }

  /**
   * A person's request to end a dispute in favour of that replica, or to hear what that would
   * overwrite.
   */
  record Keep(long request, String node, boolean confirmed) implements Notice {
    static Keep read(Decoder in) {
      return new Keep(in.i64(), in.text(), in.flag());
    }

    @Override
    public void write(Encoder out) {
      out.i64(request).text(node).flag(confirmed);
    }

    @Override
    public int level() {
      return Levels.DIGESTS;
    }
  }

  /**
   * Follows an epoch manager's beacon to each front end that can read it, whatever the cluster's
   * level.
   */
  record Outlook(LevelOutlook outlook) implements Notice {
    static Outlook read(Decoder in) {
      return new Outlook(new LevelOutlook(in.bounded(Integer.MAX_VALUE), in.list(Decoder::text)));
    }

    @Override
    public void write(Encoder out) {
      out.number(outlook.reachable()).list(outlook.heldBackBy(), (name, item) -> item.text(name));
    }

    @Override
    public int level() {
      return Levels.DIGESTS;
    }
  }
}
