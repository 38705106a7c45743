package io.aloha.server.node;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How clients reach a front end, and what they must know.
 *
 * @param bind the host on which the client port listens, if not the node's own
 * @param passwordFile without it, every client is let in
 * @param adminPasswordFile without it, every client may give administrative commands
 * @param tls a folder with tls.crt and tls.key
 */
public record ClientAccess(
    @Nullable String bind,
    @Nullable Path passwordFile,
    @Nullable Path adminPasswordFile,
    @Nullable Path tls) {
  public static final ClientAccess OPEN = new ClientAccess(null, null, null, null);
}
