package com.example.shop;

import io.aloha.client.AlohaClient;
import io.aloha.client.BlockingClient;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Reply;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * An application that the upgrade test compiles against the released client. It takes a name and
 * the front ends' addresses, prints a line for each round of checked calls, and ends when something
 * arrives on its standard input. A write that was lost or ran twice ends it with an exception.
 */
public final class ShopClient {
  private static final long PAUSE_MILLIS = 100;

  private final BlockingClient shop;
  private final Bytes orders;
  private final Bytes left;
  private final Bytes right;
  private final Bytes rounds;

  private ShopClient(BlockingClient shop, String name) {
    this.shop = shop;
    orders = Bytes.of("{" + name + "}:orders");
    // These two hash tags are in different halves of the slots, so the swap spans partitions.
    left = Bytes.of("{a}:" + name);
    right = Bytes.of("{b}:" + name);
    rounds = Bytes.of(name + ":rounds");
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    String[] addresses = Arrays.copyOfRange(arguments, 1, arguments.length);
    try (AlohaClient client =
        AlohaClient.builder(addresses).timeout(Duration.ofMinutes(3)).build()) {
      ShopClient program = new ShopClient(client.blocking(), arguments[0]);
      long round = 0;
      while (System.in.available() == 0) {
        program.playRound(++round);
        System.out.println("round " + round);
        Thread.sleep(PAUSE_MILLIS);
      }
      for (long order = 1; order <= round; order++) {
        Bytes key = program.orders.dependent(Long.toString(order));
        expect(Map.of(key, item(order)), program.shop.getAll(List.of(key)));
      }
    }
  }

  private void playRound(long round) {
    expect(Reply.of(round), shop.call("place_order", List.of(orders), List.of(item(round))));

    shop.putAll(Map.of(left, Bytes.of(round), right, Bytes.of(-round)));
    shop.call("swap", List.of(left, right), List.of());
    expect(
        Map.of(left, Bytes.of(-round), right, Bytes.of(round)), shop.getAll(List.of(left, right)));

    long counted =
        shop.transact(
            transaction -> {
              long next =
                  Objects.requireNonNullElse(transaction.get(rounds), Bytes.of(0)).toLong() + 1;
              transaction.put(rounds, Bytes.of(next));
              return next;
            });
    expect(round, counted);
  }

  private static Bytes item(long order) {
    return Bytes.of("item " + order);
  }

  private static void expect(Object expected, Object found) {
    if (!expected.equals(found)) {
      throw new IllegalStateException("expected " + expected + ", but found " + found);
    }
  }
}
