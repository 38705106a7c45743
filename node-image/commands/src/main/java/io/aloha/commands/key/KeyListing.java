package io.aloha.commands.key;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.transaction.Results;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One partition's {@link ResultKind#KEYS}. */
public record KeyListing(long number, List<Item> items) {
  public record Item(long cursor, byte[] key) {}

  /** Takes every partition's result. Gives null if any was too large. */
  public static @Nullable List<KeyListing> readAll(Results results) {
    List<KeyListing> listings = new ArrayList<>();
    for (int i = 0; i < results.partitions(); i++) {
      Decoder result = results.next();
      if (ResultKind.kindOf(result) != ResultKind.TOO_LARGE) {
        listings.add(read(ResultKind.KEYS.open(result)));
      }
    }
    return listings.size() == results.partitions() ? listings : null;
  }

  private static KeyListing read(Decoder content) {
    long number = content.number();
    List<Item> items = new ArrayList<>();
    while (content.hasRemaining()) {
      items.add(new Item(content.number(), content.sized()));
    }
    return new KeyListing(number, items);
  }
}
