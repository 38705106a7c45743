package io.aloha.engine.session;

import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.commands.transaction.Database;
import io.aloha.commands.transaction.Operations;
import io.aloha.engine.session.login.Logins;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the sessions of one front end share. Use it on the front end's thread. */
public final class ClientSessions {
  final Database database;
  final Logins logins;
  final Supplier<String> status;
  final MemoryBudget requestMemory;
  final SplittableRandom random;
  final Operations operations = new Operations();
  final Set<ClientSession> open = new LinkedHashSet<>();
  final CommandStatistics activity = new CommandStatistics();
  final SlowLog slowLog = new SlowLog();
  final KeyspaceCensus census = new KeyspaceCensus(this);
  ProcedureBundle bundle = ProcedureBundle.BUILT_IN;

  /** Every partition has been sent the bundle. */
  boolean bundleDefined;

  ProcessInfo surroundings = ProcessInfo.NONE;
  private long opened;

  /**
   * Makes an empty set of sessions.
   *
   * @param logins null lets every client do everything
   * @param status gives the text of {@code ALOHA.STATUS}
   * @param requestMemory bounds the blocks that await their EXEC
   * @param seed for {@code RANDOMKEY}
   */
  public ClientSessions(
      Database database,
      @Nullable Logins logins,
      Supplier<String> status,
      MemoryBudget requestMemory,
      long seed) {
    this.database = database;
    this.logins = logins == null ? Logins.OPEN : logins;
    this.status = status;
    this.requestMemory = requestMemory;
    this.random = new SplittableRandom(seed);
  }

  /** Makes these the procedures that FCALL finds. */
  public void offer(ProcedureBundle procedures) {
    bundle = procedures;
    bundleDefined = false;
  }

  /** Gives INFO and SLOWLOG their clocks and facts. */
  public void runIn(ProcessInfo process) {
    surroundings = process;
  }

  /** The counters, to which the server adds what it sees of the sockets. */
  public CommandStatistics activity() {
    return activity;
  }

  /** Notes the time before a run of requests, so that each need not read the clock. */
  public void beginRequests() {
    activity.advanceTo(surroundings.elapsedMicros());
  }

  /** Starts a session for the client at an address. Close it when the client has gone. */
  public ClientSession open(String address) {
    ClientSession session = new ClientSession(this, new ClientIdentity(++opened, address));
    open.add(session);
    activity.connections++;
    return session;
  }
}
