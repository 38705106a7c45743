package io.aloha.engine.command;

import io.aloha.engine.joint.JointFunctors;
import io.aloha.engine.transaction.Effect;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Transaction;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One client's commands: it checks each, then answers, queues or submits it. */
public final class Session {
  private static final Reply QUEUED = Replies.simple("QUEUED");

  final Sessions shared;
  final Identity identity;
  int protocol = 2;
  boolean authenticated;
  int wrongPasswords;
  boolean quitting;

  /** Waits for the next command that touches data, or the next block. */
  @Nullable Token token;

  final Submitter submitter;
  private Operations operations;
  private @Nullable Block block;
  private boolean inExec;

  /** The current command, unless it was refused or queued. */
  private @Nullable Command planned;

  private @Nullable BiConsumer<Responder, Submitter.Guard> errand;
  private Submitter.Guard guard = Submitter.Guard.NONE;

  Session(Sessions shared, Identity identity) {
    this.shared = shared;
    this.identity = identity;
    submitter = new Submitter(shared);
    operations = shared.operations;
    authenticated = shared.logins.isOpen();
  }

  public boolean isAuthenticated() {
    return authenticated;
  }

  /** Whether the connection should end once the replies so far are sent. */
  public boolean isQuitting() {
    return quitting;
  }

  /** Whether the next request must wait for the reply to an earlier one. */
  public boolean isBusy() {
    return submitter.isBusy();
  }

  /** Whether a request may submit a transaction. Others can run while the database is saturated. */
  public boolean maySubmit(Request request) {
    Command command = CommandTable.findPlain(request);
    return command != null && (block == null ? command.kind().touchesData() : isExec(command));
  }

  /** Runs a request of at least one word, which may be reused as soon as this returns. */
  public void execute(Request request, Response response) {
    shared.activity.commands++;
    planned = null;
    Reply reply;
    try {
      reply = dispatch(request);
    } catch (CommandException e) {
      reply = Replies.error(e.error());
      operations = block == null ? shared.operations : operations;
      shared.operations.clear();
      guard = Submitter.Guard.NONE;
    } catch (RuntimeException e) {
      // Nothing has been submitted, so a fault in one command need not end the node.
      reply = Replies.error("ERR The command did not run, because of a fault in ALOHA: " + e);
      operations.clear();
      abortBlock();
      guard = Submitter.Guard.NONE;
    }
    Response timed = planned == null ? response : new Timing(this, planned, request, response);
    Responder responder = new Responder(reply, timed, protocol);
    BiConsumer<Responder, Submitter.Guard> started = errand;
    Submitter.Guard guarding = guard;
    errand = null;
    guard = Submitter.Guard.NONE;
    if (started != null) {
      started.accept(responder, guarding);
    } else if (block == null && (operations.size() > 0 || !guarding.isEmpty())) {
      Transaction transaction = operations.take(responder);
      operations = shared.operations;
      submitter.submit(transaction, guarding, responder);
    } else {
      operations = block == null ? shared.operations : block.operations;
      // A call that was refused or discarded needs no code sent.
      submitter.callsBundle &= block != null;
      responder.answer(Replies.NO_RESULTS);
    }
  }

  /** Answers a request that could not be read, and aborts any block that it was part of. */
  public void refuse(String error, Response response) {
    token = null;
    abortBlock();
    response.begin(protocol).error(error);
    response.end();
  }

  public void close() {
    submitter.reset();
    dropBlock();
    shared.open.remove(this);
  }

  /** Where the command being planned adds its operations. */
  Operations operations() {
    return operations;
  }

  /** Has the current command answered by a task that finishes later. */
  Reply await(BiConsumer<Responder, Submitter.Guard> task) {
    errand = task;
    return Replies.OK;
  }

  /**
   * Submits the reads planned so far as they are, and takes no further command until they are
   * answered.
   */
  Reply readAndWait(Reply reply) {
    if (operations.size() == 0) {
      return reply;
    }
    return await(
        (responder, unused) ->
            submitter.submitAndWait(
                operations.take(new Relay(responder, results -> responder.send(reply, results)))));
  }

  boolean isInBlock() {
    return block != null;
  }

  /** Whether a queued command is being planned, which must be answered with its block. */
  boolean isInExec() {
    return inExec;
  }

  void requireWritable() {
    if (submitter.pinned != null) {
      throw new CommandException(
          "READONLY The command did not run: this connection reads a snapshot; send ALOHA.RELEASE first");
    }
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
    Submitter.Guard asked = new Submitter.Guard(submitter.watches.take(), takeToken());
    if (finished.isAborted()) {
      return Replies.error("EXECABORT Transaction discarded because of previous errors.");
    }
    guard = asked;
    inExec = true;
    try {
      return finished.finish();
    } finally {
      inExec = false;
    }
  }

  Reply discard() {
    if (block == null) {
      throw new CommandException("ERR DISCARD without MULTI");
    }
    dropBlock();
    return Replies.OK;
  }

  void dropBlock() {
    if (block != null) {
      submitter.watches.take();
      token = null;
    }
    abortBlock();
    block = null;
  }

  private Reply dispatch(Request request) {
    Command command;
    try {
      command = admit(request);
      int keys = Limits.check(command, request);
      if (token != null && command.kind().touchesData()) {
        token.cover(command, request);
      }
      if (block != null && command.kind().isQueued()) {
        block.queue(command, request, keys, this);
        return QUEUED;
      }
    } catch (CommandException e) {
      return reject(request, e.error());
    }
    if (token != null && command.kind().touchesData()) {
      guard = new Submitter.Guard(List.of(), takeToken());
    }
    Reply reply = command.planner().plan(request, this);
    if (block == null) {
      Limits.checkTransaction(0, operations.size());
      if (operations.effect() != Effect.READ) {
        requireWritable();
      }
    }
    planned = command;
    return reply;
  }

  private JointFunctors.@Nullable Once takeToken() {
    Token taken = token;
    token = null;
    return taken == null ? null : taken.finish(submitter.pinned);
  }

  private Command admit(Request request) {
    Command command = CommandTable.resolve(request);
    if (!authenticated && command.kind().needsAuthentication()) {
      throw new CommandException("NOAUTH Authentication required.");
    }
    if (command.administrative()
        && shared.logins.hasAdmin()
        && !identity.user.equals(Logins.ADMIN)) {
      shared.activity.deniedCommands++;
      throw new CommandException(
          "NOPERM this user has no permissions to run the '%s' command; it needs AUTH admin"
              .formatted(command.name()));
    }
    if (block != null && command.kind() == Command.Kind.ALONE) {
      throw new CommandException("ERR Command not allowed inside a transaction");
    }
    return command;
  }

  private Reply reject(Request request, String error) {
    abortBlock();
    if (block == null) {
      token = null;
    }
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
}
