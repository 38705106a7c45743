package io.aloha.client;

import io.lettuce.core.RedisURI;
import io.lettuce.core.SslOptions;
import io.lettuce.core.SslVerifyMode;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How each new connection is secured and authenticated.
 *
 * @param authorities a PEM file, which is read for each connection; null for the JVM's own CAs
 */
record ConnectionSecurity(
    Supplier<@Nullable String> password, boolean tls, @Nullable Path authorities) {
  SslOptions sslOptions() {
    SslOptions.Builder options = SslOptions.builder().jdkSslProvider();
    return (authorities == null ? options : options.trustManager(authorities.toFile())).build();
  }

  RedisURI.Builder uri(FrontEndAddress address) {
    RedisURI.Builder uri =
        RedisURI.Builder.redis(address.host(), address.port())
            .withSsl(tls)
            .withVerifyPeer(SslVerifyMode.FULL);
    String current = password.get();
    return current == null ? uri : uri.withPassword(current.toCharArray());
  }
}
