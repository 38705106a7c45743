package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.Scene;
import io.aloha.engine.membership.Component;
import io.aloha.engine.membership.Membership;

/** The roles whose loss the cluster must make up for before it can go on. */
enum Victim {
  BACK_END("back-end", "a primary back end"),
  EPOCH_MANAGER("epoch-manager", "the primary epoch manager"),
  FRONT_END("front-end", "a front end");

  final String label;
  final String description;

  Victim(String label, String description) {
    this.label = label;
    this.description = description;
  }

  Opening in(Cluster cluster, Scene scene) {
    Membership membership = cluster.membership();
    return new Opening(
        switch (this) {
          case BACK_END ->
              cluster.node(membership.primary(scene.random().nextInt(membership.partitions())));
          case EPOCH_MANAGER -> cluster.node(membership.manager());
          case FRONT_END -> scene.pick(cluster.all(Component.FRONTEND));
        });
  }
}
