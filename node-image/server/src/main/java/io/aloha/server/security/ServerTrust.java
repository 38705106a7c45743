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
public final class ServerTrust {
  private final ReloadingFiles<SSLSocketFactory> sockets;
  private final @Nullable String name;

  /** Trusts certificates for that host name from the CAs in a file. */
  public static ServerTrust of(Path authorities, String name) {
    return new ServerTrust(authorities, Long.MAX_VALUE, name);
  }

  /** Trusts only the certificate that front ends take from this folder, whatever its name. */
  public static ServerTrust ofOwn(Path tlsFolder) {
    return new ServerTrust(tlsFolder.resolve(TlsFolder.CERTIFICATE), 1, null);
  }

  private ServerTrust(Path file, long most, @Nullable String name) {
    this.name = name;
    sockets =
        new ReloadingFiles<>(
            "certificates",
            List.of(file),
            (files, inUse) ->
                CertificateAuthorities.of(
                        PemReader.certificates(files.get(0)).stream().limit(most).toList())
                    .context()
                    .getSocketFactory(),
            new DiscardedEvents());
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
