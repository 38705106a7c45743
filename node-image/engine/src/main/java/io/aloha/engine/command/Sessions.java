package io.aloha.engine.command;

import io.aloha.engine.procedures.Bundle;
import io.aloha.engine.transaction.Database;
import io.aloha.engine.transaction.Operations;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the sessions of one front end share. Use it on the front end's thread. */
public final class Sessions {
  final Database database;
  final Logins logins;
  final Supplier<String> status;
  final Budget requestMemory;
  final SplittableRandom random;
  final Operations operations = new Operations();
  final Set<Session> open = new LinkedHashSet<>();
  final Activity activity = new Activity();
  final SlowLog slowLog = new SlowLog();
  final Census census = new Census(this);
  Bundle bundle = Bundle.BUILT_IN;

  /** Every partition has been sent the bundle. */
  boolean bundleDefined;

  Surroundings surroundings = Surroundings.NONE;
  private long opened;

  /**
   * Makes an empty set of sessions.
   *
   * @param logins null lets every client do everything
   * @param status gives the text of {@code ALOHA.STATUS}
   * @param requestMemory bounds the blocks that await their EXEC
   * @param seed for {@code RANDOMKEY}
   */
  public Sessions(
      Database database,
      @Nullable Logins logins,
      Supplier<String> status,
      Budget requestMemory,
      long seed) {
    this.database = database;
    this.logins = logins == null ? Logins.OPEN : logins;
    this.status = status;
    this.requestMemory = requestMemory;
    this.random = new SplittableRandom(seed);
  }

  /** Makes these the procedures that FCALL finds. */
  public void offer(Bundle procedures) {
    bundle = procedures;
    bundleDefined = false;
  }

  /** Gives INFO and SLOWLOG their clocks and facts. */
  public void runIn(Surroundings process) {
    surroundings = process;
  }

  /** The counters, to which the server adds what it sees of the sockets. */
  public Activity activity() {
    return activity;
  }

  /** Notes the time before a run of requests, so that each need not read the clock. */
  public void beginRequests() {
    activity.advanceTo(surroundings.elapsedMicros());
  }

  /** Starts a session for the client at an address. Close it when the client has gone. */
  public Session open(String address) {
    Session session = new Session(this, new Identity(++opened, address));
    open.add(session);
    activity.connections++;
    return session;
  }
}
