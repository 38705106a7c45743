package io.aloha.engine.command;

import io.aloha.engine.functor.Result;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.wire.Decoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One partition's {@link Result#KEYS}. */
record Listing(long number, List<Item> items) {
  record Item(long cursor, byte[] key) {}

  /** Takes every partition's result. Gives null if any was too large. */
  static @Nullable List<Listing> readAll(Results results) {
    List<Listing> listings = new ArrayList<>();
    for (int i = 0; i < results.partitions(); i++) {
      Decoder result = results.next();
      if (Result.kindOf(result) != Result.TOO_LARGE) {
        listings.add(read(Result.KEYS.open(result)));
      }
    }
    return listings.size() == results.partitions() ? listings : null;
  }

  private static Listing read(Decoder content) {
    long number = content.number();
    List<Item> items = new ArrayList<>();
    while (content.hasRemaining()) {
      items.add(new Item(content.number(), content.sized()));
    }
    return new Listing(number, items);
  }
}
