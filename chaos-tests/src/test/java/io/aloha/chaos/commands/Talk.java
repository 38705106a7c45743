package io.aloha.chaos.commands;

import io.aloha.chaos.simulator.actor.Dialogue;
import io.aloha.chaos.simulator.actor.ReplyText;
import java.util.List;

/** A {@link Dialogue} that waits for its replies. */
record Talk(Stage stage, Dialogue dialogue) {
  /** Gives the replies, with "; " between them. */
  String say(String commands) {
    return String.join("; ", send(commands).replies());
  }

  /** Gives one command's reply. */
  ReplyText ask(String command) {
    return send(command).await().get(0);
  }

  /** Lets no time pass. */
  Talk send(String commands) {
    dialogue.send(commands, () -> {});
    return this;
  }

  /** Waits for the replies to everything sent since the last call. */
  List<String> replies() {
    return await().stream().map(ReplyText::toString).toList();
  }

  private List<ReplyText> await() {
    stage.await(dialogue::isAnswered);
    return dialogue.take();
  }
}
