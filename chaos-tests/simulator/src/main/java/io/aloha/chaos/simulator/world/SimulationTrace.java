package io.aloha.chaos.simulator.world;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The log of a run, with one line for each event. Writing it never changes the run. */
public record SimulationTrace(Detail detail, Consumer<String> lines) {
  public static final SimulationTrace NONE = new SimulationTrace(Detail.NONE, line -> {});

  /** An array inside a record prints as its type and an address that differs from run to run. */
  private static final Pattern ARRAY = Pattern.compile("\\[+[BIJ]@\\p{XDigit}+");

  /** How much is told; each includes those before it. */
  public enum Detail {
    NONE,
    /** Faults, memberships and what nodes log. */
    EVENTS,
    /** Also every transaction and frame. */
    FRAMES
  }

  void tell(Detail needed, long nowMicros, String who, Supplier<String> what) {
    if (detail.compareTo(needed) >= 0) {
      String text = ARRAY.matcher(what.get()).replaceAll("...");
      lines.accept(String.format(Locale.ROOT, "%10.3f %-7s %s", nowMicros / 1e3, who, text));
    }
  }
}
