package io.aloha.server.node;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.internal.VertxInternal;
import java.security.Security;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * One node's own Vert.x, so that closing it closes all the node's sockets. A loop's thread starts
 * when it is first used.
 */
record EventLoops(Vertx vertx, Context role, Context health, List<Context> spare) {
  static {
    // Names are looked up with the system's resolver, off the loops. A pod's address can change.
    System.setProperty("vertx.disableDnsResolver", "true");
    Security.setProperty("networkaddress.cache.ttl", "1");
    Security.setProperty("networkaddress.cache.negative.ttl", "0");
    System.setProperty("io.netty.leakDetection.level", "disabled");
  }

  static EventLoops create(int spare) {
    VertxOptions options =
        new VertxOptions()
            .setEventLoopPoolSize(2 + spare)
            .setPreferNativeTransport(true)
            // A replay rightly holds the loop for long. The liveness probe watches it afterwards.
            .setMaxEventLoopExecuteTime(Long.MAX_VALUE)
            .setBlockedThreadCheckInterval(1)
            .setBlockedThreadCheckIntervalUnit(TimeUnit.DAYS)
            .setFileSystemOptions(
                new FileSystemOptions()
                    .setClassPathResolvingEnabled(false)
                    .setFileCachingEnabled(false));
    VertxInternal vertx = (VertxInternal) Vertx.vertx(options);
    return new EventLoops(
        vertx,
        vertx.createEventLoopContext(),
        vertx.createEventLoopContext(),
        Stream.<Context>generate(vertx::createEventLoopContext).limit(spare).toList());
  }
}
