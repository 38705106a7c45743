package io.aloha.engine.session;

import io.aloha.cluster.membership.Levels;
import io.aloha.commands.definition.CommandContext;
import io.aloha.commands.definition.CommandDefinition;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.definition.RequestLimits;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.TransactionEffect;
import io.aloha.engine.session.login.Logins;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One client's commands: it checks each, then answers, queues or submits it. */
public final class ClientSession implements CommandContext {
  private static final int MAX_WRONG_PASSWORDS = 16;
  private static final ReplyPlan QUEUED = ReplyPlans.simple("QUEUED");

  final ClientSessions shared;
  final ClientIdentity identity;
  private int protocol = 2;
  private boolean authenticated;
  private int wrongPasswords;
  private boolean quitting;

  /** Waits for the next command that touches data, or the next block. */
  private @Nullable OnceToken token;

  final TransactionSubmitter submitter;
  private Operations operations;
  private @Nullable MultiBlock block;
  private boolean inExec;

  /** The current command, unless it was refused or queued. */
  private @Nullable CommandDefinition<?> planned;

  private @Nullable BiConsumer<CommandResponder, TransactionSubmitter.Guard> deferred;
  private TransactionSubmitter.Guard guard = TransactionSubmitter.Guard.NONE;

  ClientSession(ClientSessions shared, ClientIdentity identity) {
    this.shared = shared;
    this.identity = identity;
    submitter = new TransactionSubmitter(shared);
    operations = shared.operations;
    authenticated = shared.logins().isOpen();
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
    CommandDefinition<? super ClientSession> command = shared.table().findPlain(request);
    return command != null && (block == null ? command.kind().touchesData() : isExec(command));
  }

  /** Runs a request of at least one word, which may be reused as soon as this returns. */
  public void execute(CommandRequest request, ReplySlot response) {
    shared.statistics().receivedCommand();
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
    BiConsumer<CommandResponder, TransactionSubmitter.Guard> started = deferred;
    TransactionSubmitter.Guard guarding = guard;
    deferred = null;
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

  @Override
  public Operations operations() {
    return operations;
  }

  @Override
  public RandomGenerator random() {
    return shared.random;
  }

  public ClientSessions shared() {
    return shared;
  }

  public ClientIdentity identity() {
    return identity;
  }

  public TransactionSubmitter submitter() {
    return submitter;
  }

  /** 2 or 3, the version of RESP. */
  public int protocol() {
    return protocol;
  }

  public void setProtocol(int version) {
    protocol = version;
  }

  /** Logs in or throws. Many wrong passwords end the connection, which slows guessing down. */
  public void authenticate(String user, ByteWindow password) {
    Logins logins = shared.logins();
    if (!logins.accepts(user, password)) {
      shared.statistics().refusedPassword();
      boolean guarded = !logins.isOpen() || logins.hasAdmin();
      quitting |= guarded && ++wrongPasswords >= MAX_WRONG_PASSWORDS;
      throw new CommandException("WRONGPASS invalid username-password pair or user is disabled.");
    }
    authenticated = true;
    identity.user = user;
  }

  public void quit() {
    quitting = true;
  }

  /** Goes back to the state of a new connection. The count of wrong passwords stays. */
  public void reset() {
    dropBlock();
    submitter.reset();
    token = null;
    protocol = 2;
    identity.setName("");
    authenticated = shared.logins().isOpen();
    identity.user = Logins.DEFAULT;
  }

  /** Has the next command that touches data, or the next block, run at most once under a token. */
  public void runNextOnce(Bytes name, long rememberMillis) {
    token = new OnceToken(name, rememberMillis);
  }

  /** Has the current command answered by a task that finishes later. */
  public ReplyPlan await(BiConsumer<CommandResponder, TransactionSubmitter.Guard> task) {
    deferred = task;
    return ReplyPlans.OK;
  }

  /**
   * Submits the reads planned so far as they are, and takes no further command until they are
   * answered.
   */
  public ReplyPlan readAndWait(ReplyPlan reply) {
    if (operations.size() == 0) {
      return reply;
    }
    return await(
        (responder, unused) ->
            submitter.submitAndWait(
                operations.take(
                    new RelayedOutcome(responder, results -> responder.send(reply, results)))));
  }

  public boolean isInBlock() {
    return block != null;
  }

  /** Whether a queued command is being planned, which must be answered with its block. */
  public boolean isInExec() {
    return inExec;
  }

  public void requireWritable() {
    if (submitter.pinned() != null) {
      throw new CommandException(
          "READONLY The command did not run: this connection reads a snapshot; send ALOHA.RELEASE first");
    }
  }

  public ReplyPlan multi() {
    if (block != null) {
      throw new CommandException("ERR MULTI calls can not be nested");
    }
    block = new MultiBlock(shared.requestMemory);
    return ReplyPlans.OK;
  }

  public ReplyPlan exec() {
    MultiBlock finished = block;
    if (finished == null) {
      throw new CommandException("ERR EXEC without MULTI");
    }
    block = null;
    TransactionSubmitter.Guard asked =
        new TransactionSubmitter.Guard(submitter.watches().take(), takeToken());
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

  public ReplyPlan discard() {
    if (block == null) {
      throw new CommandException("ERR DISCARD without MULTI");
    }
    dropBlock();
    return ReplyPlans.OK;
  }

  private void dropBlock() {
    if (block != null) {
      submitter.watches().take();
      token = null;
    }
    abortBlock();
    block = null;
  }

  private ReplyPlan dispatch(CommandRequest request) {
    CommandDefinition<? super ClientSession> command;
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
    return taken == null ? null : taken.finish(submitter.pinned());
  }

  private CommandDefinition<? super ClientSession> admit(CommandRequest request) {
    CommandDefinition<? super ClientSession> command = shared.table().resolve(request);
    if (!authenticated && command.kind().needsAuthentication()) {
      throw new CommandException("NOAUTH Authentication required.");
    }
    if (command.administrative()
        && shared.logins().hasAdmin()
        && !identity.user.equals(Logins.ADMIN)) {
      shared.statistics().deniedCommand();
      throw new CommandException(
          "NOPERM this user has no permissions to run the '%s' command; it needs AUTH admin"
              .formatted(command.name()));
    }
    String tooNew =
        command.level() == Levels.FIRST ? "" : shared.database().levelRefusal(command.level());
    if (!tooNew.isEmpty()) {
      throw new CommandException("ERR the '%s' command %s".formatted(command.name(), tooNew));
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

  private static boolean isExec(CommandDefinition<? super ClientSession> command) {
    return command.name().equals("exec");
  }
}
