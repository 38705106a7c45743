package io.aloha.engine.session.statistics;

import io.aloha.commands.definition.CommandDefinition;
import io.aloha.engine.session.statistics.InfoReport.Section;
import java.util.IdentityHashMap;
import java.util.List;

/** What a front end's clients have done since it started, or since CONFIG RESETSTAT. */
public final class CommandStatistics {
  private static final long SECOND_MICROS = 1_000_000;

  /** Of one command. */
  public static final class Calls {
    private long count;
    private long micros;

    public void add(long tookMicros) {
      count++;
      micros += tookMicros;
    }
  }

  private final IdentityHashMap<CommandDefinition<?>, Calls> calls = new IdentityHashMap<>();
  private long connections;
  private long commands;
  private long wrongPasswords;
  private long deniedCommands;

  /** When the requests that are being run were taken up. */
  private long nowMicros;

  private long inputBytes;
  private long outputBytes;
  private long rejectedConnections;
  private long unauthenticatedDrops;
  private long periodStartMicros;
  private long commandsBeforePeriod;
  private long lastRate;

  public void received(int bytes) {
    inputBytes += bytes;
  }

  public void sent(int bytes) {
    outputBytes += bytes;
  }

  public void rejectedConnection() {
    rejectedConnections++;
  }

  public void droppedUnauthenticated() {
    unauthenticatedDrops++;
  }

  public void openedConnection() {
    connections++;
  }

  public void receivedCommand() {
    commands++;
  }

  public void refusedPassword() {
    wrongPasswords++;
  }

  public void deniedCommand() {
    deniedCommands++;
  }

  public long nowMicros() {
    return nowMicros;
  }

  public void advanceTo(long micros) {
    nowMicros = micros;
    long period = micros - periodStartMicros;
    if (period >= SECOND_MICROS) {
      lastRate = (commands - commandsBeforePeriod) * SECOND_MICROS / period;
      commandsBeforePeriod = commands;
      periodStartMicros = micros;
    }
  }

  public Calls of(CommandDefinition<?> command) {
    return calls.computeIfAbsent(command, unused -> new Calls());
  }

  public void reset() {
    calls.clear();
    connections = 0;
    commands = 0;
    wrongPasswords = 0;
    deniedCommands = 0;
    inputBytes = 0;
    outputBytes = 0;
    rejectedConnections = 0;
    unauthenticatedDrops = 0;
    commandsBeforePeriod = 0;
    lastRate = 0;
  }

  /** Lists the commands that were called, in the order of the table. */
  public void describe(InfoReport info, List<? extends CommandDefinition<?>> table) {
    info.add(Section.STATS, "total_connections_received", connections)
        .add(Section.STATS, "total_commands_processed", commands)
        .add(Section.STATS, "instantaneous_ops_per_sec", lastRate)
        .add(Section.STATS, "total_net_input_bytes", inputBytes)
        .add(Section.STATS, "total_net_output_bytes", outputBytes)
        .add(Section.STATS, "rejected_connections", rejectedConnections)
        .add(Section.STATS, "evicted_keys", 0)
        .add(Section.STATS, "acl_access_denied_auth", wrongPasswords)
        .add(Section.STATS, "acl_access_denied_cmd", deniedCommands)
        .add(Section.STATS, "aloha_dropped_unauthenticated", unauthenticatedDrops);
    if (info.wants(Section.COMMANDSTATS)) {
      for (CommandDefinition<?> command : table) {
        Calls own = calls.get(command);
        if (own != null && own.count > 0) {
          String each = InfoReport.decimal((double) own.micros / own.count);
          info.add(
              Section.COMMANDSTATS,
              "cmdstat_" + command.name(),
              "calls=" + own.count + ",usec=" + own.micros + ",usec_per_call=" + each);
        }
      }
    }
  }
}
