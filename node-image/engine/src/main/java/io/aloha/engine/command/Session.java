package io.aloha.engine.command;

import io.aloha.engine.transaction.Client;
import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One client's commands: it checks each, then answers, queues or submits it. */
public final class Session {
  private static final Reply QUEUED = Replies.simple("QUEUED");

  final Sessions shared;
  final Identity identity;
  int protocol = 2;
  boolean authenticated;
  boolean quitting;

  private final Client client;
  private Operations operations;
  private @Nullable Block block;
  private @Nullable Consumer<Consumer<Reply>> errand;

  Session(Sessions shared, Identity identity) {
    this.shared = shared;
    this.identity = identity;
    client = shared.database.connect();
    operations = shared.operations;
    authenticated = shared.password == null;
  }

  public boolean isAuthenticated() {
    return authenticated;
  }

  /** Whether the connection should end once the replies so far are sent. */
  public boolean isQuitting() {
    return quitting;
  }

  /** Whether a request may submit a transaction. Others can run while the database is saturated. */
  public boolean maySubmit(Request request) {
    Command command = CommandTable.findPlain(request);
    return command != null && (block == null ? command.kind().touchesData() : isExec(command));
  }

  /** Runs a request of at least one word, which may be reused as soon as this returns. */
  public void execute(Request request, Response response) {
    shared.commands++;
    Reply reply;
    try {
      reply = dispatch(request);
    } catch (CommandException e) {
      reply = Replies.error(e.error());
      shared.operations.clear();
    } catch (RuntimeException e) {
      // Nothing has been submitted, so a fault in one command need not end the node.
      reply = Replies.error("ERR The command did not run, because of a fault in ALOHA: " + e);
      operations.clear();
      abortBlock();
    }
    Answer answer = new Answer(reply, response, protocol);
    Consumer<Consumer<Reply>> started = errand;
    errand = null;
    if (started != null) {
      started.accept(late -> answer.send(late, Replies.NO_RESULTS));
    } else if (block == null && operations.size() > 0) {
      Transaction transaction = operations.take(answer);
      operations = shared.operations;
      client.submit(transaction);
    } else {
      operations = block == null ? shared.operations : block.operations;
      answer.answer(Replies.NO_RESULTS);
    }
  }

  /** Answers a request that could not be read, and aborts any block that it was part of. */
  public void refuse(String error, Response response) {
    abortBlock();
    response.begin(protocol).error(error);
    response.end();
  }

  public void close() {
    dropBlock();
    shared.open.remove(this);
  }

  /** Where the command being planned adds its operations. */
  Operations operations() {
    return operations;
  }

  /** Has the current command answered by a task that finishes later. */
  Reply await(Consumer<Consumer<Reply>> task) {
    errand = task;
    return Replies.OK;
  }

  Reply multi() {
    if (block != null) {
      throw new CommandException("ERR MULTI calls can not be nested");
    }
    block = new Block(shared.requestMemory);
    return Replies.OK;
  }

  Reply exec() {
    Block finished = block;
    if (finished == null) {
      throw new CommandException("ERR EXEC without MULTI");
    }
    block = null;
    return finished.isAborted()
        ? Replies.error("EXECABORT Transaction discarded because of previous errors.")
        : finished.finish();
  }

  Reply discard() {
    if (block == null) {
      throw new CommandException("ERR DISCARD without MULTI");
    }
    dropBlock();
    return Replies.OK;
  }

  void dropBlock() {
    abortBlock();
    block = null;
  }

  private Reply dispatch(Request request) {
    Command command;
    try {
      command = admit(request);
      int keys = Limits.check(command, request);
      if (block != null && command.kind().isQueued()) {
        block.queue(command, request, keys, this);
        return QUEUED;
      }
    } catch (CommandException e) {
      return reject(request, e.error());
    }
    Reply reply = command.planner().plan(request, this);
    Limits.checkTransaction(0, operations.size());
    return reply;
  }

  private Command admit(Request request) {
    Command command = CommandTable.resolve(request);
    if (!authenticated && command.kind().needsAuthentication()) {
      throw new CommandException("NOAUTH Authentication required.");
    }
    if (block != null && command.kind() == Command.Kind.ALONE) {
      throw new CommandException("ERR Command not allowed inside a transaction");
    }
    return command;
  }

  private Reply reject(Request request, String error) {
    abortBlock();
    String name = request.option(0);
    // A web page can make a browser send HTTP here, with commands as the lines of its body.
    quitting |= name.equals("post") || name.equals("host:");
    if (!name.equals("exec")) {
      return Replies.error(error);
    }
    dropBlock();
    return Replies.error(
        "EXECABORT Transaction discarded because of: " + error.replaceFirst("^ERR ", ""));
  }

  private void abortBlock() {
    if (block != null) {
      block.abort();
    }
  }

  private static boolean isExec(Command command) {
    return command.name().equals("exec");
  }

  /** Keeps the protocol that was in force when the command was sent. */
  private record Answer(Reply reply, Response response, int protocol)
      implements Transaction.Outcome {
    @Override
    public void answer(Results results) {
      send(reply, results);
    }

    @Override
    public void fail(Failure failure) {
      send(Replies.error(failure.error()), Replies.NO_RESULTS);
    }

    void send(Reply content, Results results) {
      content.write(results, response.begin(protocol));
      response.end();
    }
  }
}
