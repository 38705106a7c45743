package io.aloha.chaos.commands;

import io.aloha.chaos.simulator.world.NodeProcess;
import io.aloha.engine.command.Request;
import io.aloha.engine.command.Session;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** One client's connection. Commands are words with spaces between, and pipelined with "; ". */
final class Talk {
  private final Stage stage;
  private final NodeProcess process;
  private final Session session;
  private final Deque<String> unsent = new ArrayDeque<>();
  private final List<ReplyText> replies = new ArrayList<>();

  Talk(Stage stage, NodeProcess process, Session session) {
    this.stage = stage;
    this.process = process;
    this.session = session;
  }

  /** Gives the replies, with "; " between them. */
  String say(String commands) {
    return String.join("; ", send(commands).replies());
  }

  /** Lets no time pass. */
  Talk send(String commands) {
    unsent.addAll(List.of(commands.split("; ", -1)));
    resume();
    return this;
  }

  /** Waits for the replies to everything sent since the last call. */
  List<String> replies() {
    stage.await(() -> unsent.isEmpty() && replies.stream().allMatch(ReplyText::isComplete));
    List<String> texts = replies.stream().map(ReplyText::toString).toList();
    replies.clear();
    return texts;
  }

  private void resume() {
    process.input(
        () -> {
          while (!unsent.isEmpty() && !session.isBusy()) {
            ReplyText reply = new ReplyText(() -> stage.soon(this::resume));
            replies.add(reply);
            session.execute(Request.of(unsent.remove().split(" ", -1)), reply);
          }
        });
  }
}
