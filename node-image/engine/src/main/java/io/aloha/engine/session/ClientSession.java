package io.aloha.engine.session;

import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.TransactionEffect;
import io.aloha.engine.session.login.Logins;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One client's commands: it checks each, then answers, queues or submits it. */
public final class ClientSession {
  private static final ReplyPlan QUEUED = ReplyPlans.simple("QUEUED");

  final ClientSessions shared;
  final ClientIdentity identity;
  int protocol = 2;
  boolean authenticated;
  int wrongPasswords;
  boolean quitting;

  /** Waits for the next command that touches data, or the next block. */
  @Nullable OnceToken token;

  final TransactionSubmitter submitter;
  private Operations operations;
  private @Nullable MultiBlock block;
  private boolean inExec;

  /** The current command, unless it was refused or queued. */
  private @Nullable CommandDefinition planned;

  private @Nullable BiConsumer<CommandResponder, TransactionSubmitter.Guard> errand;
  private TransactionSubmitter.Guard guard = TransactionSubmitter.Guard.NONE;

  ClientSession(ClientSessions shared, ClientIdentity identity) {
    this.shared = shared;
    this.identity = identity;
    submitter = new TransactionSubmitter(shared);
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
  public boolean maySubmit(CommandRequest request) {
    CommandDefinition command = CommandTable.findPlain(request);
    return command != null && (block == null ? command.kind().touchesData() : isExec(command));
  }

  /** Runs a request of at least one word, which may be reused as soon as this returns. */
  public void execute(CommandRequest request, ReplySlot response) {
    shared.activity.commands++;
    planned = null;
    ReplyPlan reply;
    try {
      reply = dispatch(request);
    } catch (CommandException e) {
      reply = ReplyPlans.error(e.error());
      operations = block == null ? shared.operations : operations;
      shared.operations.clear();
      guard = TransactionSubmitter.Guard.NONE;
    } catch (RuntimeException e) {
      // Nothing has been submitted, so a fault in one command need not end the node.
      reply = ReplyPlans.error("ERR The command did not run, because of a fault in ALOHA: " + e);
      operations.clear();
      abortBlock();
      guard = TransactionSubmitter.Guard.NONE;
    }
    ReplySlot timed =
        planned == null ? response : new TimedReplySlot(this, planned, request, response);
    CommandResponder responder = new CommandResponder(reply, timed, protocol);
    BiConsumer<CommandResponder, TransactionSubmitter.Guard> started = errand;
    TransactionSubmitter.Guard guarding = guard;
    errand = null;
    guard = TransactionSubmitter.Guard.NONE;
    if (started != null) {
      started.accept(responder, guarding);
    } else if (block == null && (operations.size() > 0 || !guarding.isEmpty())) {
      EncodedTransaction transaction = operations.take(responder);
      operations = shared.operations;
      submitter.submit(transaction, guarding, responder);
    } else {
      operations = block == null ? shared.operations : block.operations;
      // A call that was refused or discarded needs no code sent.
      submitter.callsBundle &= block != null;
      responder.answer(ReplyPlans.NO_RESULTS);
    }
  }

  /** Answers a request that could not be read, and aborts any block that it was part of. */
  public void refuse(String error, ReplySlot response) {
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
  ReplyPlan await(BiConsumer<CommandResponder, TransactionSubmitter.Guard> task) {
    errand = task;
    return ReplyPlans.OK;
  }

  /**
   * Submits the reads planned so far as they are, and takes no further command until they are
   * answered.
   */
  ReplyPlan readAndWait(ReplyPlan reply) {
    if (operations.size() == 0) {
      return reply;
    }
    return await(
        (responder, unused) ->
            submitter.submitAndWait(
                operations.take(
                    new RelayedOutcome(responder, results -> responder.send(reply, results)))));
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

  ReplyPlan multi() {
    if (block != null) {
      throw new CommandException("ERR MULTI calls can not be nested");
    }
    block = new MultiBlock(shared.requestMemory);
    return ReplyPlans.OK;
  }

  ReplyPlan exec() {
    MultiBlock finished = block;
    if (finished == null) {
      throw new CommandException("ERR EXEC without MULTI");
    }
    block = null;
    TransactionSubmitter.Guard asked =
        new TransactionSubmitter.Guard(submitter.watches.take(), takeToken());
    if (finished.isAborted()) {
      return ReplyPlans.error("EXECABORT Transaction discarded because of previous errors.");
    }
    guard = asked;
    inExec = true;
    try {
      return finished.finish();
    } finally {
      inExec = false;
    }
  }

  ReplyPlan discard() {
    if (block == null) {
      throw new CommandException("ERR DISCARD without MULTI");
    }
    dropBlock();
    return ReplyPlans.OK;
  }

  void dropBlock() {
    if (block != null) {
      submitter.watches.take();
      token = null;
    }
    abortBlock();
    block = null;
  }

  private ReplyPlan dispatch(CommandRequest request) {
    CommandDefinition command;
    try {
      command = admit(request);
      int keys = RequestLimits.check(command, request);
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
      guard = new TransactionSubmitter.Guard(List.of(), takeToken());
    }
    ReplyPlan reply = command.planner().plan(request, this);
    if (block == null) {
      RequestLimits.checkTransaction(0, operations.size());
      if (operations.effect() != TransactionEffect.READ) {
        requireWritable();
      }
    }
    planned = command;
    return reply;
  }

  private JointEncoder.@Nullable Once takeToken() {
    OnceToken taken = token;
    token = null;
    return taken == null ? null : taken.finish(submitter.pinned);
  }

  private CommandDefinition admit(CommandRequest request) {
    CommandDefinition command = CommandTable.resolve(request);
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
    if (block != null && command.kind() == CommandDefinition.Kind.ALONE) {
      throw new CommandException("ERR Command not allowed inside a transaction");
    }
    return command;
  }

  private ReplyPlan reject(CommandRequest request, String error) {
    abortBlock();
    if (block == null) {
      token = null;
    }
    String name = request.option(0);
    // A web page can make a browser send HTTP here, with commands as the lines of its body.
    quitting |= name.equals("post") || name.equals("host:");
    if (!name.equals("exec")) {
      return ReplyPlans.error(error);
    }
    dropBlock();
    return ReplyPlans.error(
        "EXECABORT Transaction discarded because of: " + error.replaceFirst("^ERR ", ""));
  }

  private void abortBlock() {
    if (block != null) {
      block.abort();
    }
  }

  private static boolean isExec(CommandDefinition command) {
    return command.name().equals("exec");
  }
}
