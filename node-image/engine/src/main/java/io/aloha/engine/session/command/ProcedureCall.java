package io.aloha.engine.session.command;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.RequestLimits;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.commands.procedure.ProcedureErrors;
import io.aloha.commands.reply.ReplyPlan;
import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.ResultList;
import io.aloha.commands.transaction.Results;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.CommandResponder;
import io.aloha.engine.session.RelayedOutcome;
import io.aloha.engine.session.TransactionSubmitter;
import io.aloha.procedure.Abort;
import io.aloha.procedure.Access;
import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.DependentProcedure;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.View;
import io.aloha.store.ByteWindow;
import io.aloha.store.Store;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One FCALL. A dependent procedure takes a reconnaissance read first, and is tried again while what
 * that found is stale.
 */
final class ProcedureCall implements Arguments {
  private static final int MAX_ATTEMPTS = 100;

  private final ClientSession session;
  private final ProcedureBundle bundle;
  private final String name;
  private final List<Bytes> keys;
  private final List<Bytes> arguments;
  private final Procedure procedure;
  private final List<Access> access;

  ProcedureCall(
      ClientSession session,
      ProcedureBundle bundle,
      String name,
      List<Bytes> keys,
      List<Bytes> arguments) {
    this.session = session;
    this.bundle = bundle;
    this.name = name;
    this.keys = keys;
    this.arguments = arguments;
    procedure = bundle.procedure(name);
    access =
        ProcedureErrors.attempt(
            this::declaredAccess,
            error -> {
              throw new CommandException(ReplyPlans.asBytes(error));
            });
  }

  private List<Access> declaredAccess() {
    List<Access> declared = List.copyOf(procedure.access(this));
    if (declared.size() != keys.size()) {
      throw new Abort(
          "the procedure gives the access to "
              + declared.size()
              + " keys, but the call has "
              + keys.size());
    }
    return declared;
  }

  @Override
  public List<Bytes> keys() {
    return keys;
  }

  @Override
  public List<Bytes> arguments() {
    return arguments;
  }

  boolean writes() {
    return procedure instanceof DependentProcedure || access.stream().anyMatch(Access::writes);
  }

  ReplyPlan plan() {
    if (!(procedure instanceof DependentProcedure dependent)) {
      addTo(session.operations(), List.of());
      return this::reply;
    }
    if (session.isInBlock()) {
      throw new CommandException(
          "ERR the procedure "
              + ReplyPlans.asBytes(name)
              + " finds its own keys, so it cannot be part of a block");
    }
    session.requireWritable();
    return session.await((responder, guard) -> discoverKeys(dependent, responder, guard));
  }

  private void addTo(Operations to, List<Bytes> discovered) {
    JointEncoder.call(to, bundle, name, this, access, discovered);
    if (!bundle.isBuiltIn()) {
      session.submitter().needBundle();
    }
  }

  private void discoverKeys(
      DependentProcedure dependent, CommandResponder responder, TransactionSubmitter.Guard guard) {
    Operations reads = new Operations();
    keys.forEach(key -> FunctorEncoder.get(reads, ByteWindow.of(key.toArray())));
    session
        .submitter()
        .submitAndWait(
            reads.take(
                new RelayedOutcome(
                    responder,
                    results -> {
                      Map<Bytes, Optional<Bytes>> values = new HashMap<>();
                      for (Bytes key : keys) {
                        Decoder result = results.next();
                        values.put(
                            key,
                            Optional.ofNullable(
                                    ResultKind.kindOf(result) == ResultKind.BYTES
                                        ? ResultKind.bytes(result)
                                        : null)
                                .map(Bytes::of));
                      }
                      // This is only a guess: whether the procedure aborts is for the transaction
                      // to
                      // decide.
                      attempt(
                          ProcedureErrors.attempt(
                              () ->
                                  List.copyOf(
                                      dependent.discover(new Seen(keys, arguments, values))),
                              error -> List.of()),
                          1,
                          responder,
                          guard);
                    })));
  }

  private void attempt(
      List<Bytes> discovered,
      int number,
      CommandResponder responder,
      TransactionSubmitter.Guard guard) {
    if (discovered.size() > RequestLimits.MAX_KEYS
        || discovered.stream().anyMatch(key -> key.length() > Store.MAX_KEY_BYTES)
        || discovered.stream().mapToLong(Bytes::length).sum() > Store.MAX_VALUE_BYTES) {
      responder.accept(
          ReplyPlans.error(
              "ABORTED the keys that the procedure found pass a limit: 64 KiB each, 1,000,000 or 32 MiB in all"));
      return;
    }
    Operations to = new Operations();
    addTo(to, discovered);
    EncodedTransaction transaction =
        to.take(
            new RelayedOutcome(
                responder,
                results -> {
                  Slice result = Slice.rest(results.next());
                  if (ResultKind.kindOf(result.decoder()) == ResultKind.STALE_KEYS
                      && number < MAX_ATTEMPTS) {
                    attempt(
                        ResultKind.STALE_KEYS
                            .open(result.decoder())
                            .list(in -> Bytes.of(in.sized())),
                        number + 1,
                        responder,
                        guard);
                  } else {
                    responder.send(
                        this::reply, new ResultList(List.of(result), results.partitions()));
                  }
                }));
    session.submitter().submitAndWait(transaction, guard, responder);
  }

  private void reply(Results results, ReplyWriter out) {
    Decoder result = results.next();
    switch (ResultKind.kindOf(result)) {
      case NESTED -> writeNested(ResultKind.NESTED.open(result), out);
      case STALE_KEYS ->
          out.error("TRYAGAIN The command did not run: the keys that it looks up kept changing");
      case NO_BUNDLE -> {
        session.shared().resendBundle();
        out.error(
            "TRYAGAIN The command did not run: a partition lacked the procedure's code, which the next call sends again");
      }
      default -> ReplyPlans.write(result, out);
    }
  }

  private static void writeNested(Decoder in, ReplyWriter out) {
    switch (in.oneOf(ResultKind.values())) {
      case NESTED -> {
        int count = in.length();
        out.array(count);
        for (int i = 0; i < count; i++) {
          writeNested(in, out);
        }
      }
      case INTEGER -> out.integer(in.i64());
      case BYTES -> {
        Slice value = Slice.read(in);
        out.bulk(value.array(), value.offset(), value.length());
      }
      case OK -> out.simple("OK");
      default -> out.nil();
    }
  }

  /** The declared keys as the reconnaissance read found them. */
  private record Seen(List<Bytes> keys, List<Bytes> arguments, Map<Bytes, Optional<Bytes>> values)
      implements View {
    @Override
    public @Nullable Bytes get(Bytes key) {
      return values.getOrDefault(key, Optional.empty()).orElse(null);
    }
  }
}
