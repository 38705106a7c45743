package io.aloha.chaos.commands;

import io.aloha.chaos.simulator.actor.ReplyText;
import io.aloha.chaos.simulator.actor.TextClient;
import java.util.List;

/** A {@link TextClient} that waits for its replies. */
record WaitingClient(CommandCluster cluster, TextClient textClient) {
  /** Gives the replies, with "; " between them. */
  String say(String commands) {
    return String.join("; ", send(commands).replies());
  }

  /** Gives one command's reply. */
  ReplyText ask(String command) {
    return send(command).await().get(0);
  }

  /** Lets no time pass. */
  WaitingClient send(String commands) {
    textClient.send(commands, () -> {});
    return this;
  }

  /** Waits for the replies to everything sent since the last call. */
  List<String> replies() {
    return await().stream().map(ReplyText::toString).toList();
  }

  private List<ReplyText> await() {
    cluster.await(textClient::isAnswered);
    return textClient.take();
  }
}
