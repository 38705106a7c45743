package io.aloha.server.cli;

import io.aloha.server.local.Ports;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a {@code --port}. */
final class PortNumber implements ITypeConverter<Integer> {
  /** Redis's, so that clients need no flag. */
  static final int DEFAULT = 6379;

  @Override
  public Integer convert(String text) {
    int port = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
    if (port < 1 || port > Ports.HIGHEST) {
      throw new TypeConversionException("'" + text + "' is not a port from 1 to " + Ports.HIGHEST);
    }
    return port;
  }
}
