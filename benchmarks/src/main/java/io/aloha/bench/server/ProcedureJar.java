package io.aloha.bench.server;

import io.aloha.bench.procedure.Increment;
import io.aloha.bench.procedure.NewOrder;
import io.aloha.bench.procedure.Payment;
import io.aloha.bench.procedure.TpccRow;
import io.aloha.procedure.Procedure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/** Packs the workloads' procedures, and nothing else of this program, for the nodes. */
final class ProcedureJar {
  private static final List<Class<? extends Procedure>> PROCEDURES =
      List.of(Increment.class, NewOrder.class, Payment.class);

  private ProcedureJar() {}

  static byte[] bytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JarOutputStream jar = new JarOutputStream(bytes)) {
      jar.putNextEntry(new JarEntry("META-INF/services/" + Procedure.class.getName()));
      for (Class<?> procedure : PROCEDURES) {
        jar.write((procedure.getName() + "\n").getBytes(StandardCharsets.UTF_8));
      }
      for (Class<?> procedure : PROCEDURES) {
        add(jar, procedure);
      }
      add(jar, TpccRow.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void add(JarOutputStream jar, Class<?> type) throws IOException {
    String name = type.getName().replace('.', '/') + ".class";
    try (InputStream in = Objects.requireNonNull(type.getResourceAsStream("/" + name), name)) {
      jar.putNextEntry(new JarEntry(name));
      in.transferTo(jar);
    }
  }
}
