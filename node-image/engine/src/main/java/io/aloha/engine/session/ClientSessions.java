package io.aloha.engine.session;

import io.aloha.commands.CommandTable;
import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.commands.transaction.Database;
import io.aloha.commands.transaction.Operations;
import io.aloha.engine.session.login.Logins;
import io.aloha.engine.session.statistics.CommandStatistics;
import io.aloha.engine.session.statistics.KeyspaceCensus;
import io.aloha.engine.session.statistics.ProcessInfo;
import io.aloha.engine.session.statistics.SlowLog;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the sessions of one front end share. Use it on the front end's thread. */
public final class ClientSessions {
  private final CommandTable<ClientSession> table;
  private final Database database;
  private final Logins logins;
  private final Supplier<String> status;
  final MemoryBudget requestMemory;
  final SplittableRandom random;
  final Operations operations = new Operations();
  final Set<ClientSession> open = new LinkedHashSet<>();
  private final CommandStatistics statistics = new CommandStatistics();
  private final SlowLog slowLog = new SlowLog();
  private final KeyspaceCensus census;
  private ProcedureBundle bundle = ProcedureBundle.BUILT_IN;

  /** Every partition has been sent the bundle. */
  boolean bundleDefined;

  private ProcessInfo process = ProcessInfo.NONE;
  private long opened;

  /**
   * Makes an empty set of sessions.
   *
   * @param table the commands that its sessions know
   * @param logins null lets every client do everything
   * @param status gives the text of {@code ALOHA.STATUS}
   * @param requestMemory bounds the blocks that await their EXEC
   * @param seed for {@code RANDOMKEY}
   */
  public ClientSessions(
      CommandTable<ClientSession> table,
      Database database,
      @Nullable Logins logins,
      Supplier<String> status,
      MemoryBudget requestMemory,
      long seed) {
    this.table = table;
    this.database = database;
    census = new KeyspaceCensus(database);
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
    this.process = process;
  }

  /** The counters, to which the server adds what it sees of the sockets. */
  public CommandStatistics statistics() {
    return statistics;
  }

  /** Notes the time before a run of requests, so that each need not read the clock. */
  public void beginRequests() {
    statistics.advanceTo(process.elapsedMicros());
  }

  /** Starts a session for the client at an address. Close it when the client has gone. */
  public ClientSession open(String address) {
    ClientSession session = new ClientSession(this, new ClientIdentity(++opened, address));
    open.add(session);
    statistics.openedConnection();
    return session;
  }

  public CommandTable<ClientSession> table() {
    return table;
  }

  public Database database() {
    return database;
  }

  public Logins logins() {
    return logins;
  }

  public SlowLog slowLog() {
    return slowLog;
  }

  public KeyspaceCensus census() {
    return census;
  }

  public ProcedureBundle bundle() {
    return bundle;
  }

  public ProcessInfo process() {
    return process;
  }

  /** The text of {@code ALOHA.STATUS}. */
  public String status() {
    return status.get();
  }

  /** The open sessions, oldest first. */
  public Collection<ClientSession> all() {
    return Collections.unmodifiableSet(open);
  }

  /** Has the next call of a procedure send the jars again, because a partition lacked them. */
  public void resendBundle() {
    bundleDefined = false;
  }
}
