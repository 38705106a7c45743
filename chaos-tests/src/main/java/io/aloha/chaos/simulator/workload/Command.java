package io.aloha.chaos.simulator.workload;

import io.aloha.engine.functor.Expiry;
import io.aloha.engine.functor.Functors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.joint.JointFunctors;
import io.aloha.engine.procedures.Bundle;
import io.aloha.engine.store.Slice;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.wire.Decoder;
import io.aloha.procedure.Access;
import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** One Redis command of a transaction. Replies are text, and empty for nil or a plain OK. */
public record Command(Verb verb, String key, String argument) {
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

  public static Command get(String key) {
    return new Command(Verb.GET, key, "");
  }

  public static Command set(String key, String value) {
    return new Command(Verb.SET, key, value);
  }

  public static Command delete(String key) {
    return new Command(Verb.DEL, key, "");
  }

  /** Appends an element to a list, which is stored as numbers that each end with a comma. */
  public static Command append(String key, long element) {
    return new Command(Verb.APPEND, key, element + ",");
  }

  public static Command add(String key, long amount) {
    return new Command(Verb.INCRBY, key, Long.toString(amount));
  }

  public static Command transfer(String from, String to, long amount) {
    return new Command(Verb.TRANSFER, from, to + " " + amount);
  }

  @Override
  public String toString() {
    String shown = argument.length() > SHOWN_CHARACTERS ? argument.length() + " bytes" : argument;
    return (verb + " " + key + " " + shown).strip();
  }

  void addTo(Operations operations) {
    Slice name = Slice.of(key);
    switch (verb) {
      case GET -> Functors.get(operations, name);
      case SET -> Functors.set(operations, name, Slice.of(argument));
      case DEL -> Functors.delete(operations, name);
      case APPEND -> Functors.append(operations, name, Slice.of(argument));
      case INCRBY -> Functors.add(operations, name, Long.parseLong(argument));
      case TRANSFER -> addTransfer(operations);
      case PEXPIRE ->
          Functors.expire(
              operations, name, 0, new Expiry(Expiry.Kind.AFTER, Long.parseLong(argument)));
      case DBSIZE -> Functors.count(operations);
      case FLUSHALL -> Functors.flush(operations);
    }
  }

  private void addTransfer(Operations operations) {
    String[] words = argument.split(" ", -1);
    Passed call =
        new Passed(List.of(Bytes.of(key), Bytes.of(words[0])), List.of(Bytes.of(words[1])));
    JointFunctors.call(
        operations,
        Bundle.BUILT_IN,
        "transfer",
        call,
        List.of(Access.READ_WRITE, Access.READ_WRITE),
        List.of());
  }

  private record Passed(List<Bytes> keys, List<Bytes> arguments) implements Arguments {}

  String replyFrom(Results results) {
    return switch (verb) {
      case SET, FLUSHALL -> "";
      case TRANSFER -> Result.kindOf(results.next()).name();
      case DEL, APPEND, INCRBY, PEXPIRE -> Long.toString(Result.integer(results.next()));
      case GET -> text(results.next());
      case DBSIZE -> Long.toString(sumOverPartitions(results));
    };
  }

  private static String text(Decoder result) {
    byte[] value = Result.bytes(result);
    return value == null ? "" : new String(value, StandardCharsets.UTF_8);
  }

  private static long sumOverPartitions(Results results) {
    long sum = 0;
    for (int partition = 0; partition < results.partitions(); partition++) {
      sum += Result.integer(results.next());
    }
    return sum;
  }
}
