package io.aloha.chaos.process;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Membership;

/** The roles whose loss the cluster must make up for before it can go on. */
enum VictimRole {
  BACK_END("back-end", "a primary back end"),
  EPOCH_MANAGER("epoch-manager", "the primary epoch manager"),
  FRONT_END("front-end", "a front end");

  final String label;
  final String description;

  VictimRole(String label, String description) {
    this.label = label;
    this.description = description;
  }

  FaultVictim in(ProcessCluster cluster, FaultContext context) {
    Membership membership = cluster.membership();
    return new FaultVictim(
        switch (this) {
          case BACK_END ->
              cluster.node(membership.primary(context.random().nextInt(membership.partitions())));
          case EPOCH_MANAGER -> cluster.node(membership.manager());
          case FRONT_END -> context.pick(cluster.all(Component.FRONTEND));
        });
  }
}
