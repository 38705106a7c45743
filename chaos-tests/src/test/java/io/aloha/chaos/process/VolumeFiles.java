package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A back end's folder, as a bad disk or a careless person meets it. */
record VolumeFiles(Path folder) {
  /** The tests' values lie near the start of files that are mostly holes. */
  private static final int SEARCHED_BYTES = 8 << 20;

  void wipe() {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The files of a kind, {@code log} or {@code checkpoint}, that hold the text. */
  private List<Path> holding(String kind, String text) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> folder.relativize(file).toString().startsWith(kind + "-"))
          .filter(file -> Files.isRegularFile(file) && offset(file, text) >= 0)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Flips one bit of the text wherever files of that kind hold it, and gives those files. */
  List<Path> flip(String kind, String text) {
    List<Path> files = holding(kind, text);
    assertThat(files).as("the %s files that hold %s", kind, text).isNotEmpty();
    for (Path file : files) {
      try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
        bytes.seek(offset(file, text));
        bytes.write(text.charAt(0) ^ 1);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return files;
  }

  /** The blocks in use, which Java cannot tell for sparse files. */
  long usedBytes() {
    // du also fails when a file goes while it counts, but still prints its sum.
    String summary = FinishedProgram.run("du", "-sk", folder).output();
    return Long.parseLong(summary.replaceAll("(?s)\\s.*", "")) << 10;
  }

  private static int offset(Path file, String text) {
    try (var in = Files.newInputStream(file)) {
      return new String(in.readNBytes(SEARCHED_BYTES), ISO_8859_1).indexOf(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
