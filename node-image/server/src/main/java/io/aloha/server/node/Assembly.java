package io.aloha.server.node;

import io.aloha.engine.backend.BackEnd;
import io.aloha.engine.frontend.FrontEnd;
import io.aloha.engine.host.Host;
import io.aloha.engine.host.Node;
import io.aloha.engine.manager.EpochManager;
import io.aloha.engine.procedures.Bundle;
import io.aloha.server.documents.DocumentStore;
import io.aloha.server.node.NodeOptions.BackEndDuty;
import io.aloha.server.node.NodeOptions.ConfigMapManagerDuty;
import io.aloha.server.node.NodeOptions.FileManagerDuty;
import io.aloha.server.node.NodeOptions.FrontEndDuty;
import io.aloha.server.resp.RespServer;
import io.aloha.server.volume.ChronicleVolume;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A started role, with what only its kind of node has.
 *
 * @param clients a front end's server, which does not listen yet
 */
record Assembly(Node role, @Nullable RespServer clients) {
  /**
   * What a role is built from.
   *
   * @param atClose takes what must be done once the loop has ended
   */
  record Parts(Host host, EventLoops loops, RoleLoop loop, Consumer<Runnable> atClose) {}

  static Assembly frontEnd(Parts parts, FrontEndDuty duty, String bind, Secrets secrets) {
    RespServer.Options options =
        new RespServer.Options(
            bind,
            duty.clientPort(),
            secrets.logins,
            secrets.clientTls,
            name -> pid(duty.pidFolder(), name),
            parts.loops().spare());
    Bundle procedures = ProcedureJars.load(duty.procedures());
    FrontEnd role = new FrontEnd(parts.host());
    role.start();
    RespServer clients =
        new RespServer(
            parts.loops().vertx(), role, role::status, parts.loop()::requestFlush, options);
    clients.offer(procedures);
    return new Assembly(role, clients);
  }

  private static OptionalLong pid(@Nullable Path folder, String name) {
    if (folder == null || name.contains("/")) {
      return OptionalLong.empty();
    }
    try {
      return OptionalLong.of(
          Long.parseLong(Files.readString(folder.resolve(name + ".pid")).strip()));
    } catch (IOException | IllegalArgumentException notRunning) {
      return OptionalLong.empty();
    }
  }

  static Assembly backEnd(Parts parts, BackEndDuty duty, long memoryLimitBytes, int threads) {
    ChronicleVolume volume = ChronicleVolume.open(duty.data(), parts.loop());
    parts.atClose().accept(volume::close);
    Crew crew = new Crew(threads);
    parts.atClose().accept(crew::close);
    BackEnd role = new BackEnd(parts.host().with(crew), duty.partition(), volume, memoryLimitBytes);
    role.start();
    volume.awaitWritable();
    return new Assembly(role, null);
  }

  static Assembly manager(Parts parts, FileManagerDuty duty) {
    return manager(
        parts, DocumentStore.onFiles(duty.documents(), parts.loop(), parts.host().events()));
  }

  static Assembly manager(Parts parts, ConfigMapManagerDuty duty) {
    return manager(
        parts,
        DocumentStore.onConfigMaps(
            duty.namespace(), duty.resource(), parts.loop(), parts.host().events()));
  }

  private static Assembly manager(Parts parts, DocumentStore store) {
    parts.atClose().accept(store::close);
    EpochManager role = new EpochManager(parts.host(), store);
    role.start();
    return new Assembly(role, null);
  }
}
