package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.shop.Buy;
import com.example.shop.CreditByEmail;
import com.example.shop.PlaceOrder;
import com.example.shop.Swap;
import io.aloha.chaos.simulator.actor.ProcedureJarBuilder;
import io.aloha.commands.procedure.ProcedureBundle;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProcedureCommandsTest extends CommandClusterTestBase {
  private static final ProcedureBundle BUNDLE =
      ProcedureJarBuilder.bundle(
          SampleProcedures.Steps.class,
          Buy.class,
          PlaceOrder.class,
          CreditByEmail.class,
          Swap.class);

  @BeforeEach
  void load() {
    cluster.offer(0, BUNDLE);
    cluster.offer(1, BUNDLE);
    one.say("MSET a 10 b 20 c 30");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      FCALL none 1 a | -ERR Function not found
      FCALL transfer | -ERR wrong number of arguments for 'fcall' command
      FCALL transfer x a | -ERR Bad number of keys provided
      FCALL transfer 3 a b | -ERR Number of keys can't be greater than number of args
      FCALL transfer -1 a | -ERR Number of keys can't be negative
      FCALL transfer 0 | -ERR a procedure needs at least one key
      FCALL_RO transfer 2 a b 1 | -ERR Can not execute a script with write flag
      FCALL_RO credit_by_email 1 a 1 | -ERR Can not execute a script with write flag
      FCALL transfer 1 a 1 | -ABORTED usage: FCALL transfer 2 <from> <to> <amount>
      FCALL transfer 2 a b 11 | -ABORTED insufficient funds
      FCALL transfer 2 a b -1 | -ABORTED the amount is negative
      FCALL transfer 2 a b 1.5 | -ABORTED value is not an integer
      FCALL buy 3 a b c 4 | -ABORTED the balance is too low
      FCALL swap 2 a a | -ABORTED the key a has two functors
      FCALL credit_by_email 1 nobody 1 | -ABORTED no customer has this address
      FCALL place_order 1 a tea | -ABORTED the procedure writes the key a#11
      FCALL steps 2 a b b | -ABORTED the procedure gives the access to 1 keys
      FCALL steps 1 a | -ABORTED java.lang.
      FCALL steps 3 a b c bwb set:a set:b delete:c abort | -ABORTED as asked
      FCALL steps 3 a b c bwb set:a set:b delete:c fail | -ABORTED java.lang.IllegalStateException: no such step
      FCALL steps 2 a {b} bb set:a set:{b}#1 abort | -ABORTED as asked
      FCALL steps 2 a b bb set:a get:c | -ABORTED the procedure reads the key c
      FCALL steps 2 a b bb set:a set:c | -ABORTED the procedure writes the key c
      FCALL steps 2 a b bw set:a get:b | -ABORTED the procedure reads the key b
      FCALL steps 2 a b br set:a delete:b | -ABORTED the procedure writes the key b
      FCALL steps 2 a {b} br set:a set:{b}#1 | -ABORTED the procedure writes the key {b}#1
      """)
  void failedCallSaysWhyAndLeavesNothingOnAnyPartition(String call, String error) {
    assertThat(one.say(call)).startsWith(error);
    assertThat(other.say("MGET a b c; DBSIZE")).isEqualTo("[10 20 30]; 3");
  }

  @Test
  void transferReturnsBothBalancesAndKeepsExpiries() {
    assertThat(one.say("PEXPIREAT b 9000000000000; FCALL transfer 2 a b 10; PEXPIRETIME b"))
        .isEqualTo("1; [0 30]; 9000000000000");
    assertThat(one.say("FCALL transfer 2 b b 30; FCALL transfer 2 c new 1"))
        .isEqualTo("[30 30]; [29 1]");
    assertThat(one.say("SET a 9223372036854775807; FCALL transfer 2 b a 1; GET b"))
        .isEqualTo("OK; -ABORTED the balance would overflow; 30");
  }

  @Test
  void contendedTransfersAbortOnlyForLackOfFunds() {
    one.send(times(200, "FCALL transfer 2 a b 7; FCALL transfer 2 b c 7"));
    other.send(times(200, "FCALL transfer 2 c a 7; FCALL transfer 2 b a 7"));
    assertThat(Stream.concat(one.replies().stream(), other.replies().stream()))
        .allMatch(reply -> reply.matches("\\[\\d+ \\d+]|-ABORTED insufficient funds"));
    assertThat(
            Stream.of("a", "b", "c").mapToInt(key -> Integer.parseInt(one.say("GET " + key))).sum())
        .isEqualTo(60);
  }

  @Test
  void eachKindOfProcedureWorksAcrossPartitions() {
    assertThat(one.say("ALOHA.PROCEDURES"))
        .isEqualTo("[buy credit_by_email place_order steps swap transfer]");
    assertThat(
            one.say("FCALL buy 3 a b c 2; FCALL swap 2 a b; FCALL swap 2 c gone; MGET a b c gone"))
        .isEqualTo("20; OK; OK; [18 10 nil 10]");
    assertThat(other.say("FCALL_RO steps 3 a b c rrr get:a get:b get:c")).isEqualTo("[18 10 nil]");
  }

  @Test
  void procedureReadsItsOwnWritesAndSetsExpiries() {
    one.say("EXPIRE b 100");
    assertThat(one.say("FCALL steps 3 a b c wwb lease:a set:b delete:c get:a get:c; TTL a; TTL b"))
        .isEqualTo("[new nil]; 1; -1");
    cluster.pass(1_100);
    assertThat(other.say("FCALL steps 2 a b rr get:a get:b")).isEqualTo("[nil new]");
  }

  /** The transfer makes the first call wait for another partition while the GET arrives. */
  @Test
  void pipelinedCommandsSeeDependentKeys() {
    assertThat(
            one.say(
                "FCALL transfer 2 a {b}orders 4; FCALL place_order 1 {b}orders tea; GET {b}orders#5;"
                    + " APPEND {b}orders#5 pot; SET {b}orders#6 old; FCALL place_order 1 {b}orders jam; MGET {b}orders#5 {b}orders#6"))
        .isEqualTo("[6 4]; 5; tea; 6; OK; 6; [teapot jam]");
  }

  @Test
  void concurrentOrdersGetDifferentIds() {
    one.send(times(50, "FCALL place_order 1 {a}orders tea"));
    other.send(times(50, "FCALL place_order 1 {a}orders jam"));
    List<String> teas = one.replies();
    List<String> jams = other.replies();
    assertThat(teas).allSatisfy(id -> assertThat(one.say("GET {a}orders#" + id)).isEqualTo("tea"));
    assertThat(jams).allSatisfy(id -> assertThat(one.say("GET {a}orders#" + id)).isEqualTo("jam"));
    assertThat(one.say("GET {a}orders; DBSIZE")).isEqualTo("100; 104");
  }

  /** The index changes after the reconnaissance read: the write to it is not yet committed. */
  @ParameterizedTest
  @ValueSource(strings = {"PING", "ALOHA.ONCE token"})
  void lookupThatFindsAStaleIndexIsTriedAgain(String before) {
    one.say("SET index b; " + before);
    cluster.slowSyncsBy(50);
    cluster.connect(0).send("SET index c");
    assertThat(one.say("FCALL credit_by_email 1 index 5; MGET b c")).isEqualTo("35; [20 35]");
  }

  @Test
  void lookupsUnderAChangingIndexCreditOnlyWhatItNames() {
    other.say("DEL b c; MSET index b b 0");
    one.send(times(40, "FCALL credit_by_email 1 index 1"));
    for (int i = 0; i < 30; i++) {
      other.say("MULTI; RENAME b c; SET index c; EXEC");
      assertThat(other.say("MULTI; RENAMENX c b; SET index b; EXEC")).endsWith("[1 OK]");
    }
    assertThat(one.replies())
        .isEqualTo(IntStream.rangeClosed(1, 40).mapToObj(Integer::toString).toList());
    assertThat(one.say("MGET b c")).isEqualTo("[40 nil]");
  }

  @Test
  void callInABlockSeesItsWritesAndAbortsAlone() {
    assertThat(
            one.say(
                "MULTI; INCRBY a 90; FCALL transfer 2 a b 100; FCALL transfer 2 a c 1; FCALL swap 2 b c; MGET a b c; EXEC"))
        .endsWith("; [100 [0 120] -ABORTED insufficient funds OK [0 30 120]]");
    assertThat(one.say("MULTI; FCALL credit_by_email 1 a 1; EXEC"))
        .contains("cannot be part of a block");
  }
}
