package io.aloha.server.node;

import io.aloha.cluster.HaltException;
import io.aloha.commands.procedure.ProcedureBundle;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the jars that {@code --procedures} names. */
public final class ProcedureJars {
  private final Map<String, byte[]> jars = new HashMap<>();
  private int room = ProcedureBundle.MAX_BYTES;

  private ProcedureJars() {}

  /**
   * Loads jars and folders of jars; with none, there are only the built-in procedures.
   *
   * @throws HaltException with one line for people, if they cannot serve
   */
  public static ProcedureBundle load(List<Path> paths) {
    if (paths.isEmpty()) {
      return ProcedureBundle.BUILT_IN;
    }
    ProcedureJars found = new ProcedureJars();
    paths.forEach(found::add);
    try {
      return ProcedureBundle.of(found.jars);
    } catch (IllegalArgumentException unfit) {
      throw wrong(
          paths.stream().map(Path::toString).collect(Collectors.joining(", ")), unfit.getMessage());
    }
  }

  private void add(Path path) {
    try {
      for (Path jar : jarsAt(path)) {
        read(jar);
      }
    } catch (IOException | UncheckedIOException unreadable) {
      throw wrong(path, "it cannot be read (" + unreadable + ")");
    }
  }

  private static List<Path> jarsAt(Path path) throws IOException {
    if (Files.isRegularFile(path)) {
      return List.of(path);
    }
    if (!Files.isDirectory(path)) {
      throw wrong(path, "there is no such file or folder; give a jar or a folder of jars");
    }
    try (Stream<Path> files = Files.list(path)) {
      List<Path> found =
          files
              .filter(file -> file.toString().endsWith(".jar") && !Files.isDirectory(file))
              .toList();
      if (found.isEmpty()) {
        throw wrong(path, "the folder holds no *.jar; give a jar or a folder of jars");
      }
      return found;
    }
  }

  private void read(Path jar) throws IOException {
    byte[] content;
    try (InputStream in = Files.newInputStream(jar)) {
      content = in.readNBytes(ProcedureBundle.MAX_BYTES + 1);
    }
    byte[] namesake = jars.putIfAbsent(String.valueOf(jar.getFileName()), content);
    if (namesake == null) {
      room -= content.length;
    } else if (!Arrays.equals(namesake, content)) {
      throw wrong(jar, "another jar has the same name; rename one");
    }
    if (room < 0) {
      throw wrong(jar, "with it the jars are over the limit of 16 MiB");
    }
  }

  private static HaltException wrong(Object path, @Nullable String problem) {
    return new HaltException("cannot load procedures from " + path + ": " + problem);
  }
}
