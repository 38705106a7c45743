package io.aloha.server.network;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;

/** Takes the network's inputs to a role, on the role's loop. */
public interface PeerReceiver {
  void receive(Peer sender, Frame frame);

  void closed(Route route, boolean refused);
}
