package io.aloha.tools.cli;

import io.aloha.tools.local.ReservedPorts;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a {@code --port}. */
final class PortConverter implements ITypeConverter<Integer> {
  /** Redis's, so that clients need no flag. */
  static final int DEFAULT = 6379;

  @Override
  public Integer convert(String text) {
    int port = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
    if (port < 1 || port > ReservedPorts.HIGHEST) {
      throw new TypeConversionException(
          "'" + text + "' is not a port from 1 to " + ReservedPorts.HIGHEST);
    }
    return port;
  }
}
