package io.aloha.tools.cli;

import io.aloha.cluster.membership.Levels;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * Reads a {@code --level}. Local nodes all run this release, so a level that it lacks is an error.
 */
final class LevelConverter implements ITypeConverter<Integer> {
  @Override
  public Integer convert(String text) {
    int level;
    try {
      level = Levels.parse(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
    if (level != Levels.LATEST && level > Levels.NEWEST) {
      throw new TypeConversionException(
          "this release knows the levels up to %d, but not %d".formatted(Levels.NEWEST, level));
    }
    return level;
  }
}
