package io.aloha.bench.experiment;

import io.aloha.bench.server.TlsScope;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A server, which all its points share.
 *
 * @param spec how ALOHA's resource differs from the default
 * @param onTmpfs whether its data is in memory, where a sync costs nothing
 * @param commit the past commit whose build runs it, or null for the working tree's
 */
record ServerSetup(
    String name,
    Product product,
    Map<String, String> spec,
    TlsScope tls,
    boolean onTmpfs,
    @Nullable PeerCommit commit) {
  static final String REPLICAS = "backends.replicas";

  private static final String PARTITIONS = "backends.partitions";
  private static final Map<String, String> ONE = Map.of(PARTITIONS, "1");
  private static final Map<String, String> THREE_COPIES = Map.of(PARTITIONS, "1", REPLICAS, "3");

  static final ServerSetup ALOHA = aloha("aloha", ONE);
  static final ServerSetup TWO_PARTITIONS = aloha("aloha-2p", Map.of(PARTITIONS, "2"));
  static final ServerSetup UNREPLICATED =
      aloha("aloha-2p-1r", Map.of(PARTITIONS, "2", REPLICAS, "1"));
  static final ServerSetup LARGE = aloha("aloha-large", ONE);
  static final ServerSetup DISK = aloha("aloha-disk", THREE_COPIES);
  static final ServerSetup TMPFS =
      new ServerSetup("aloha-tmpfs", Product.ALOHA, THREE_COPIES, TlsScope.NONE, true);
  static final ServerSetup PEER_TLS =
      new ServerSetup("aloha-peer-tls", Product.ALOHA, ONE, TlsScope.PEERS, false);
  static final ServerSetup TLS =
      new ServerSetup("aloha-tls", Product.ALOHA, ONE, TlsScope.PEERS_AND_CLIENTS, false);
  static final ServerSetup REDIS = peer("redis", Product.REDIS);
  static final ServerSetup LARGE_REDIS = peer("redis-large", Product.REDIS);
  static final ServerSetup POSTGRES = peer("postgres", Product.POSTGRES);

  private ServerSetup(
      String name, Product product, Map<String, String> spec, TlsScope tls, boolean onTmpfs) {
    this(name, product, spec, tls, onTmpfs, null);
  }

  private static ServerSetup aloha(String name, Map<String, String> spec) {
    return new ServerSetup(name, Product.ALOHA, spec, TlsScope.NONE, false);
  }

  private static ServerSetup peer(String name, Product product) {
    return new ServerSetup(name, product, Map.of(), TlsScope.NONE, false);
  }

  ServerSetup onCommit(PeerCommit peer) {
    return new ServerSetup(name + "@" + peer.name(), product, spec, tls, onTmpfs, peer);
  }

  MeasurementPoint point(Measurement measurement) {
    return new MeasurementPoint(
        name + "/" + measurement.name(), measurement.group(), this, Map.of(), measurement);
  }

  /**
   * A point for which the running cluster's resource is edited. It has a group of its own, because
   * a cluster cannot be edited before every run.
   */
  MeasurementPoint point(Measurement measurement, String variant, Map<String, String> edits) {
    String id = id(measurement) + "@" + variant;
    return new MeasurementPoint(id, id, this, edits, measurement);
  }

  String id(Measurement measurement) {
    return point(measurement).id();
  }
}
