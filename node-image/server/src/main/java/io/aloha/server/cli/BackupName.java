package io.aloha.server.cli;

import io.aloha.server.backup.stored.Backups;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the name of a backup. */
final class BackupName implements ITypeConverter<String> {
  @Override
  public String convert(String text) {
    if (!Backups.NAME.matcher(text).matches()) {
      throw new TypeConversionException(
          "'%s' is not a backup's name: up to 200 letters, digits, '.', '_' and '-', with a letter or digit first"
              .formatted(text));
    }
    return text;
  }
}
