package io.aloha.server.node;

import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.engine.backend.BackEnd;
import io.aloha.engine.frontend.FrontEnd;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.NodeHost;
import io.aloha.engine.manager.EpochManager;
import io.aloha.server.documents.AsyncDocumentStore;
import io.aloha.server.node.NodeOptions.BackEndOptions;
import io.aloha.server.node.NodeOptions.ConfigMapManagerOptions;
import io.aloha.server.node.NodeOptions.FileManagerOptions;
import io.aloha.server.node.NodeOptions.FrontEndOptions;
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
record RoleAssembly(Node role, @Nullable RespServer clients) {
  /**
   * What a role is built from.
   *
   * @param atClose takes what must be done once the loop has ended
   */
  record Parts(NodeHost host, EventLoops loops, RoleLoop loop, Consumer<Runnable> atClose) {}

  static RoleAssembly frontEnd(
      Parts parts, FrontEndOptions roleOptions, String bind, NodeSecrets secrets) {
    RespServer.Options options =
        new RespServer.Options(
            bind,
            roleOptions.clientPort(),
            secrets.logins,
            secrets.clientTls,
            name -> pid(roleOptions.pidFolder(), name),
            parts.loops().spare());
    ProcedureBundle procedures = ProcedureJars.load(roleOptions.procedures());
    FrontEnd role = new FrontEnd(parts.host());
    role.start();
    RespServer clients =
        new RespServer(
            parts.loops().vertx(), role, role::status, parts.loop()::requestFlush, options);
    clients.offer(procedures);
    return new RoleAssembly(role, clients);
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

  static RoleAssembly backEnd(
      Parts parts, BackEndOptions roleOptions, long memoryLimitBytes, int threads) {
    ChronicleVolume volume = ChronicleVolume.open(roleOptions.data(), parts.loop());
    parts.atClose().accept(volume::close);
    LaneWorkers workers = new LaneWorkers(threads);
    parts.atClose().accept(workers::close);
    BackEnd role =
        new BackEnd(parts.host().with(workers), roleOptions.partition(), volume, memoryLimitBytes);
    role.start();
    volume.awaitWritable();
    return new RoleAssembly(role, null);
  }

  static RoleAssembly manager(Parts parts, FileManagerOptions roleOptions) {
    return manager(
        parts,
        AsyncDocumentStore.onFiles(roleOptions.documents(), parts.loop(), parts.host().events()));
  }

  static RoleAssembly manager(Parts parts, ConfigMapManagerOptions roleOptions) {
    return manager(
        parts,
        AsyncDocumentStore.onConfigMaps(
            roleOptions.namespace(), roleOptions.resource(), parts.loop(), parts.host().events()));
  }

  private static RoleAssembly manager(Parts parts, AsyncDocumentStore store) {
    parts.atClose().accept(store::close);
    EpochManager role = new EpochManager(parts.host(), store);
    role.start();
    return new RoleAssembly(role, null);
  }
}
