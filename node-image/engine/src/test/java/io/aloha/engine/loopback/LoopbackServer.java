package io.aloha.engine.loopback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.commands.definition.CommandRequest;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.ClientSessions;
import io.aloha.engine.session.MemoryBudget;
import io.aloha.engine.session.command.SessionCommands;
import io.aloha.engine.session.login.Logins;
import io.aloha.engine.session.login.PasswordSet;
import io.aloha.engine.session.statistics.InfoReport;
import io.aloha.engine.session.statistics.ProcessInfo;
import io.aloha.engine.transcript.TranscriptServer;
import io.aloha.engine.transcript.WireReply;
import io.aloha.engine.transcript.WireType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Serves a transcript's connections with real sessions on a {@link LoopbackCluster}. */
public final class LoopbackServer implements TranscriptServer, ProcessInfo {
  private final LoopbackCluster cluster;
  private final ClientSessions sessions;
  private final Map<String, PasswordSet> passwords = new HashMap<>();

  public LoopbackServer(int partitions) {
    cluster = new LoopbackCluster(partitions);
    Logins logins =
        new Logins(
            () -> passwords.getOrDefault("default", PasswordSet.NONE),
            () -> passwords.getOrDefault("admin", PasswordSet.NONE));
    sessions =
        new ClientSessions(
            SessionCommands.TABLE,
            cluster.database(),
            logins,
            () -> "{\"ready\":true}",
            new MemoryBudget(1L << 30),
            1);
    sessions.runIn(this);
  }

  @Override
  public boolean isRedis() {
    return false;
  }

  @Override
  public Connection connect() {
    ClientSession session = sessions.open("loopback:1");
    return words -> session.isQuitting() ? WireReply.of(WireType.CLOSED) : call(session, words);
  }

  @Override
  public void advanceClock(long millis) {
    cluster.advance(millis);
  }

  @Override
  public void setPassword(String user, String password) {
    passwords.put(user, PasswordSet.of(List.of(password)));
  }

  @Override
  public long elapsedMicros() {
    return cluster.elapsedMillis() * 1_000;
  }

  @Override
  public long wallMillis() {
    return cluster.wallMillis();
  }

  /** Only INFO sets a timer, against partitions that do not answer. These always do. */
  @Override
  public void after(long millis, Runnable task) {}

  @Override
  public void describe(InfoReport info) {
    ProcessInfo.NONE.describe(info);
  }

  private WireReply call(ClientSession session, List<String> words) {
    CommandRequest request =
        CommandRequest.of(words.stream().map(word -> word.getBytes(ISO_8859_1)).toList());
    CollectedReply reply = new CollectedReply();
    cluster.onFrontEnd(
        () -> {
          sessions.beginRequests();
          session.execute(request, reply);
        });
    cluster.runUntil(() -> reply.hasEnded() && !session.isBusy());
    return reply.reply();
  }
}
