package io.aloha.chaos.process;

import io.aloha.server.client.ClusterStatus;

/** The nodes whose death a client of the first front end must see only as a delay. */
enum Victim {
  PRIMARY_BACK_END,
  PRIMARY_EPOCH_MANAGER,
  OTHER_FRONT_END;

  String in(ClusterStatus status) {
    return switch (this) {
      case PRIMARY_BACK_END -> status.primary(0).name();
      case PRIMARY_EPOCH_MANAGER -> status.manager().name();
      case OTHER_FRONT_END -> "bank-fe-1";
    };
  }
}
