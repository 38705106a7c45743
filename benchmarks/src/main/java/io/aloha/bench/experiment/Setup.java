package io.aloha.bench.experiment;

import io.aloha.bench.server.Tls;
import java.util.Map;

/**
 * A server, which all its points share.
 *
 * @param spec how ALOHA's resource differs from the default
 * @param onTmpfs whether its data is in memory, where a sync costs nothing
 */
record Setup(String name, Product product, Map<String, String> spec, Tls tls, boolean onTmpfs) {
  static final String REPLICAS = "backends.replicas";

  private static final String PARTITIONS = "backends.partitions";
  private static final Map<String, String> ONE = Map.of(PARTITIONS, "1");
  private static final Map<String, String> THREE_COPIES = Map.of(PARTITIONS, "1", REPLICAS, "3");

  static final Setup ALOHA = aloha("aloha", ONE);
  static final Setup TWO_PARTITIONS = aloha("aloha-2p", Map.of(PARTITIONS, "2"));
  static final Setup UNREPLICATED = aloha("aloha-2p-1r", Map.of(PARTITIONS, "2", REPLICAS, "1"));
  static final Setup LARGE = aloha("aloha-large", ONE);
  static final Setup DISK = aloha("aloha-disk", THREE_COPIES);
  static final Setup TMPFS = new Setup("aloha-tmpfs", Product.ALOHA, THREE_COPIES, Tls.NONE, true);
  static final Setup PEER_TLS = new Setup("aloha-peer-tls", Product.ALOHA, ONE, Tls.PEERS, false);
  static final Setup TLS = new Setup("aloha-tls", Product.ALOHA, ONE, Tls.PEERS_AND_CLIENTS, false);
  static final Setup REDIS = peer("redis", Product.REDIS);
  static final Setup LARGE_REDIS = peer("redis-large", Product.REDIS);
  static final Setup POSTGRES = peer("postgres", Product.POSTGRES);

  private static Setup aloha(String name, Map<String, String> spec) {
    return new Setup(name, Product.ALOHA, spec, Tls.NONE, false);
  }

  private static Setup peer(String name, Product product) {
    return new Setup(name, product, Map.of(), Tls.NONE, false);
  }

  Point point(Work work) {
    return new Point(name + "/" + work.name(), this, Map.of(), work);
  }

  /** A point for which the running cluster's resource is edited. */
  Point point(Work work, String variant, Map<String, String> edits) {
    return new Point(point(work).id() + "@" + variant, this, edits, work);
  }

  String id(Work work) {
    return point(work).id();
  }
}
