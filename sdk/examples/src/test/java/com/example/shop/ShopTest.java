package com.example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.aloha.procedure.Abort;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;

class ShopTest {
  private static final List<String> PURCHASE = List.of("price", "stock", "ann");

  private final Map<String, String> data =
      new HashMap<>(Map.of("price", "30", "stock", "5", "ann", "100"));

  @Test
  void everyProcedureIsListedAsAService() {
    assertEquals(
        List.of("buy", "credit_by_email", "place_order", "swap"),
        ServiceLoader.load(Procedure.class).stream().map(found -> found.get().name()).toList());
  }

  @Test
  void buyingTakesTheItemsAndTheirPrice() {
    assertEquals(Reply.of(90), MapCall.run(new Buy(), data, PURCHASE, "3"));
    assertEquals(Map.of("price", "30", "stock", "2", "ann", "10"), data);
  }

  @Test
  void buyingMoreThanTheBalanceCoversAborts() {
    Abort abort = assertThrows(Abort.class, () -> MapCall.run(new Buy(), data, PURCHASE, "4"));
    assertEquals("the balance is too low", abort.getMessage());
  }

  @Test
  void ordersAreNumberedFromOne() {
    assertEquals(Reply.of(1), MapCall.run(new PlaceOrder(), data, List.of("{shop}:orders"), "tea"));
    assertEquals(Reply.of(2), MapCall.run(new PlaceOrder(), data, List.of("{shop}:orders"), "jam"));
    assertEquals("jam", data.get("{shop}:orders#2"));
  }

  @Test
  void creditGoesToTheBalanceThatTheIndexNames() {
    data.put("email:ann@example.com", "ann");
    MapCall.run(new CreditByEmail(), data, List.of("email:ann@example.com"), "5");
    assertEquals("105", data.get("ann"));
  }

  @Test
  void swappingWithAMissingKeyMovesTheValue() {
    MapCall.run(new Swap(), data, List.of("ann", "bob"));
    assertEquals(Map.of("price", "30", "stock", "5", "bob", "100"), data);
  }
}
