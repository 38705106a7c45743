package io.aloha.tools.cli;

import io.aloha.tools.backup.stored.BackupCatalog;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the name of a backup. */
final class BackupNameConverter implements ITypeConverter<String> {
  @Override
  public String convert(String text) {
    if (!BackupCatalog.NAME.matcher(text).matches()) {
      throw new TypeConversionException(
          "'%s' is not a backup's name: up to 200 letters, digits, '.', '_' and '-', with a letter or digit first"
              .formatted(text));
    }
    return text;
  }
}
