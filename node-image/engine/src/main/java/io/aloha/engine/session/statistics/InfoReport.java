package io.aloha.engine.session.statistics;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The reply to INFO, as its fields are gathered. */
public final class InfoReport {
  /** Redis's sections in its order, and one for the cluster. */
  public enum Section {
    SERVER("Server"),
    CLIENTS("Clients"),
    MEMORY("Memory"),
    PERSISTENCE("Persistence"),
    STATS("Stats"),
    REPLICATION("Replication"),
    CPU("CPU"),
    COMMANDSTATS("Commandstats"),
    CLUSTER("Cluster"),
    ALOHA("Aloha"),
    KEYSPACE("Keyspace");

    private final String title;

    Section(String title) {
      this.title = title;
    }
  }

  private static final String UNITS = "KMGTPE";

  private final Map<Section, StringBuilder> sections = new EnumMap<>(Section.class);

  public InfoReport(Set<Section> wanted) {
    wanted.forEach(section -> sections.put(section, new StringBuilder()));
  }

  public boolean wants(Section section) {
    return sections.containsKey(section);
  }

  /** Adds a field, if its section was asked for. */
  public InfoReport add(Section section, String name, Object value) {
    StringBuilder lines = sections.get(section);
    if (lines != null) {
      String text = value.toString().replace('\r', ' ').replace('\n', ' ');
      lines.append(name).append(':').append(text).append("\r\n");
    }
    return this;
  }

  /** Adds an amount of memory, and its twin for people. */
  public InfoReport addBytes(String name, long bytes) {
    int power = (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes | 1)) / 10;
    String human =
        power == 0
            ? bytes + "B"
            : decimal((double) bytes / (1L << (10 * power))) + UNITS.charAt(power - 1);
    return add(Section.MEMORY, name, bytes).add(Section.MEMORY, name + "_human", human);
  }

  public static String decimal(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }

  public String text() {
    return sections.entrySet().stream()
        .map(section -> "# " + section.getKey().title + "\r\n" + section.getValue())
        .collect(Collectors.joining("\r\n"));
  }
}
