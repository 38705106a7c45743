package io.aloha.chaos.simulator.workload;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.functor.Expiry;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Results;
import io.aloha.procedure.Access;
import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** One Redis command of a transaction. Replies are text, and empty for nil or a plain OK. */
public record WorkloadCommand(Verb verb, String key, String argument) {
  private static final int SHOWN_CHARACTERS = 40;

  /** The commands that the workloads use. */
  public enum Verb {
    GET,
    SET,
    DEL,
    APPEND,
    INCRBY,
    PEXPIRE,
    /** The built-in procedure, whose argument is the other account and the amount. */
    TRANSFER,
    DBSIZE,
    FLUSHALL
  }

  public static WorkloadCommand get(String key) {
    return new WorkloadCommand(Verb.GET, key, "");
  }

  public static WorkloadCommand set(String key, String value) {
    return new WorkloadCommand(Verb.SET, key, value);
  }

  public static WorkloadCommand delete(String key) {
    return new WorkloadCommand(Verb.DEL, key, "");
  }

  /** Appends an element to a list, which is stored as numbers that each end with a comma. */
  public static WorkloadCommand append(String key, long element) {
    return new WorkloadCommand(Verb.APPEND, key, element + ",");
  }

  public static WorkloadCommand add(String key, long amount) {
    return new WorkloadCommand(Verb.INCRBY, key, Long.toString(amount));
  }

  public static WorkloadCommand transfer(String from, String to, long amount) {
    return new WorkloadCommand(Verb.TRANSFER, from, to + " " + amount);
  }

  @Override
  public String toString() {
    String shown = argument.length() > SHOWN_CHARACTERS ? argument.length() + " bytes" : argument;
    return (verb + " " + key + " " + shown).strip();
  }

  void addTo(Operations operations) {
    ByteWindow name = ByteWindow.of(key);
    switch (verb) {
      case GET -> FunctorEncoder.get(operations, name);
      case SET -> FunctorEncoder.set(operations, name, ByteWindow.of(argument));
      case DEL -> FunctorEncoder.delete(operations, name);
      case APPEND -> FunctorEncoder.append(operations, name, ByteWindow.of(argument));
      case INCRBY -> FunctorEncoder.add(operations, name, Long.parseLong(argument));
      case TRANSFER -> addTransfer(operations);
      case PEXPIRE ->
          FunctorEncoder.expire(
              operations, name, 0, new Expiry(Expiry.Kind.AFTER, Long.parseLong(argument)));
      case DBSIZE -> FunctorEncoder.count(operations);
      case FLUSHALL -> FunctorEncoder.flush(operations);
    }
  }

  private void addTransfer(Operations operations) {
    String[] words = argument.split(" ", -1);
    Passed call =
        new Passed(List.of(Bytes.of(key), Bytes.of(words[0])), List.of(Bytes.of(words[1])));
    JointEncoder.call(
        operations,
        ProcedureBundle.BUILT_IN,
        "transfer",
        call,
        List.of(Access.READ_WRITE, Access.READ_WRITE),
        List.of());
  }

  private record Passed(List<Bytes> keys, List<Bytes> arguments) implements Arguments {}

  String replyFrom(Results results) {
    return switch (verb) {
      case SET, FLUSHALL -> "";
      case TRANSFER -> ResultKind.kindOf(results.next()).name();
      case DEL, APPEND, INCRBY, PEXPIRE -> Long.toString(ResultKind.integer(results.next()));
      case GET -> text(results.next());
      case DBSIZE -> Long.toString(sumOverPartitions(results));
    };
  }

  private static String text(Decoder result) {
    byte[] value = ResultKind.bytes(result);
    return value == null ? "" : new String(value, StandardCharsets.UTF_8);
  }

  private static long sumOverPartitions(Results results) {
    long sum = 0;
    for (int partition = 0; partition < results.partitions(); partition++) {
      sum += ResultKind.integer(results.next());
    }
    return sum;
  }
}
