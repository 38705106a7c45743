package io.aloha.server.security;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * How a tool knows a front end's certificate. It follows its file, as an archiver runs for months.
 */
public final class Trust {
  private final FollowedFiles<SSLSocketFactory> sockets;
  private final @Nullable String name;

  /** Trusts certificates for that host name from the CAs in a file. */
  public static Trust of(Path authorities, String name) {
    return new Trust(authorities, Long.MAX_VALUE, name);
  }

  /** Trusts only the certificate that front ends take from this folder, whatever its name. */
  public static Trust ofOwn(Path tlsFolder) {
    return new Trust(tlsFolder.resolve(TlsFolder.CERTIFICATE), 1, null);
  }

  private Trust(Path file, long most, @Nullable String name) {
    this.name = name;
    sockets =
        new FollowedFiles<>(
            "certificates",
            List.of(file),
            (files, inUse) ->
                Authorities.of(Pem.certificates(files.get(0)).stream().limit(most).toList())
                    .context()
                    .getSocketFactory(),
            new Silence());
  }

  /** Shakes hands over a connected socket. */
  public Socket secure(Socket plain) throws IOException {
    sockets.poll();
    SSLSocket socket = (SSLSocket) sockets.get().createSocket(plain, name, plain.getPort(), true);
    if (name != null) {
      SSLParameters parameters = socket.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      socket.setSSLParameters(parameters);
    }
    socket.startHandshake();
    return socket;
  }
}
