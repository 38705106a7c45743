package io.aloha.client;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where one front end listens, or a Service in front of several. */
record FrontEndAddress(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]+))(?::(\\d{1,5}))?");
  private static final int DEFAULT_PORT = 6379;
  private static final int HIGHEST_PORT = 65_535;

  static FrontEndAddress parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (parts.matches()) {
      int port = parts.group(3) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(3));
      if (port > 0 && port <= HIGHEST_PORT) {
        return new FrontEndAddress(parts.group(parts.group(1) == null ? 2 : 1), port);
      }
    }
    // A URL may have a password in it.
    throw new IllegalArgumentException(
        "'%s' is not a front end's address; write host, host:port or [IPv6 address]:port"
            .formatted(text.replaceFirst("(?s).*@", "...@")));
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
