package io.aloha.server.network;

import io.aloha.server.thread.DaemonThreads;
import io.netty.util.NetUtil;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/** Finds the socket address of a {@code host:port}, with the system's resolver and off the loop. */
final class AddressResolver {
  private static final int THREADS = 4;
  private static final Executor LOOKUPS = DaemonThreads.pool("aloha-dns", THREADS);

  /** One lookup a host at a time, which bounds the queue while DNS is down. */
  private static final Map<String, CompletableFuture<InetAddress>> RUNNING =
      new ConcurrentHashMap<>();

  private AddressResolver() {}

  static CompletableFuture<InetSocketAddress> resolve(String address) {
    int colon = address.lastIndexOf(':');
    if (colon < 1) {
      return CompletableFuture.failedFuture(new UnknownHostException(address));
    }
    return find(address.substring(0, colon))
        .thenApply(ip -> new InetSocketAddress(ip, Integer.parseInt(address.substring(colon + 1))));
  }

  private static CompletableFuture<InetAddress> find(String host) {
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
    if (literal != null) {
      return CompletableFuture.completedFuture(literal);
    }
    return RUNNING.computeIfAbsent(
        host, name -> CompletableFuture.supplyAsync(() -> lookUp(name), LOOKUPS));
  }

  private static InetAddress lookUp(String host) {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw new UncheckedIOException(e);
    } finally {
      // Waits on the map's lock for the call that is still adding this entry, if it is.
      RUNNING.compute(host, (name, lookup) -> null);
    }
  }
}
