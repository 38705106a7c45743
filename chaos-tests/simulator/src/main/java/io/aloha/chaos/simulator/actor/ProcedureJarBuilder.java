package io.aloha.chaos.simulator.actor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.aloha.commands.procedure.ProcedureBundle;
import io.aloha.procedure.Procedure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs classes of the class path into jars of procedures. */
public final class ProcedureJarBuilder {
  public static final String SERVICES = "META-INF/services/" + Procedure.class.getName();

  private ProcedureJarBuilder() {}

  public static byte[] of(Class<?>... procedures) {
    return zip(files(procedures));
  }

  public static ProcedureBundle bundle(Class<?>... procedures) {
    return ProcedureBundle.of(Map.of("test.jar", of(procedures)));
  }

  public static Map<String, byte[]> files(Class<?>... procedures) {
    Map<String, byte[]> files = new TreeMap<>();
    for (Class<?> procedure : procedures) {
      for (Class<?> type : procedure.getNestMembers()) {
        String file = type.getName().replace('.', '/') + ".class";
        try (InputStream in = requireNonNull(type.getResourceAsStream("/" + file))) {
          files.put(file, in.readAllBytes());
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    files.put(
        SERVICES,
        Stream.of(procedures)
            .map(Class::getName)
            .collect(Collectors.joining("\n"))
            .getBytes(UTF_8));
    return files;
  }

  public static byte[] zip(Map<String, byte[]> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
