package io.aloha.commands.procedure;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Sha256;
import io.aloha.procedure.Procedure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** A set of jars and the procedures in them, besides the built-in ones. */
public final class ProcedureBundle {
  public static final int MAX_BYTES = 16 << 20;

  /** No jars: only the built-in procedures. */
  public static final ProcedureBundle BUILT_IN =
      new ProcedureBundle(new byte[0], new byte[0], Map.of());

  private static final Map<String, Procedure> BUILT_IN_PROCEDURES =
      Map.of("transfer", new TransferProcedure());
  private static final int MAX_UNPACKED_BYTES = 4 * MAX_BYTES;
  private static final int JAVA_17_CLASS_VERSION = 61;
  private static final String SERVICES = "META-INF/services/" + Procedure.class.getName();

  private final byte[] digest;
  private final byte[] encoded;
  private final Map<String, Procedure> procedures;

  private ProcedureBundle(byte[] digest, byte[] encoded, Map<String, Procedure> procedures) {
    this.digest = digest;
    this.encoded = encoded;
    this.procedures = procedures;
  }

  /**
   * Loads jars, given by file name. Where two hold the same class, the first by name wins.
   *
   * @throws IllegalArgumentException with a message for people, if they cannot serve
   */
  public static ProcedureBundle of(Map<String, byte[]> jars) {
    byte[] encoded =
        new Encoder()
            .list(
                new TreeMap<>(jars).entrySet(),
                (jar, out) -> out.text(jar.getKey()).sized(jar.getValue()))
            .finish();
    if (encoded.length > MAX_BYTES) {
      throw new IllegalArgumentException(
          "the jars take " + encoded.length + " bytes, over the limit of 16 MiB");
    }
    return decode(encoded);
  }

  /** Loads what {@link #encoded} gave. */
  public static ProcedureBundle decode(byte[] encoded) {
    Map<String, byte[]> files = new HashMap<>();
    for (Map.Entry<String, byte[]> jar :
        new Decoder(encoded).list(in -> Map.entry(in.text(), in.sized()))) {
      unpack(jar.getKey(), jar.getValue(), files);
    }
    return new ProcedureBundle(
        Sha256.sha256().digest(encoded), encoded, instantiate(new BundleClassLoader(files)));
  }

  private static void unpack(String name, byte[] jar, Map<String, byte[]> files) {
    int room = MAX_UNPACKED_BYTES;
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(jar))) {
      ZipEntry entry = zip.getNextEntry();
      if (entry == null) {
        throw new IllegalArgumentException(name + " is not a jar");
      }
      for (; entry != null; entry = zip.getNextEntry()) {
        byte[] content = zip.readNBytes(room + 1);
        room -= content.length;
        if (room < 0) {
          throw new IllegalArgumentException(name + " unpacks to more than 64 MiB");
        }
        requireJava17(name, entry.getName(), content);
        files.merge(
            entry.getName(),
            content,
            entry.getName().equals(SERVICES)
                ? ProcedureBundle::joinLines
                : (first, later) -> first);
      }
    } catch (IOException unreadable) {
      throw new IllegalArgumentException(
          name + " is not a sound jar: " + unreadable.getMessage(), unreadable);
    }
  }

  /** Every node must be able to load it, whichever Java each runs. */
  private static void requireJava17(String jar, String file, byte[] content) {
    if (file.endsWith(".class")
        && !file.startsWith("META-INF/")
        && content.length > 7
        && (content[7] & 0xFF) > JAVA_17_CLASS_VERSION) {
      throw new IllegalArgumentException(
          file + " in " + jar + " needs a Java newer than 17; compile it with --release 17");
    }
  }

  private static byte[] joinLines(byte[] first, byte[] later) {
    return new Encoder().raw(first, 0, first.length).u8('\n').raw(later, 0, later.length).finish();
  }

  private static Map<String, Procedure> instantiate(ClassLoader loader) {
    Map<String, Procedure> found = new TreeMap<>();
    try {
      for (Procedure procedure : ServiceLoader.load(Procedure.class, loader)) {
        String name = nameOf(procedure);
        if (BUILT_IN_PROCEDURES.containsKey(name) || found.put(name, procedure) != null) {
          throw new IllegalArgumentException(
              "two procedures are named " + name + "; rename " + procedure.getClass().getName());
        }
      }
    } catch (ServiceConfigurationError | LinkageError broken) {
      throw new IllegalArgumentException(
          "a procedure cannot be loaded: "
              + broken.getMessage()
              + (broken.getCause() == null ? "" : ": " + broken.getCause()),
          broken);
    }
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "the jars hold no procedure; list its class in " + SERVICES);
    }
    return found;
  }

  private static String nameOf(Procedure procedure) {
    String name =
        ProcedureErrors.attempt(() -> Objects.requireNonNull(procedure.name()), thrown -> "");
    if (name.isEmpty()) {
      throw new IllegalArgumentException(
          procedure.getClass().getName() + " has no name; its name() must return one");
    }
    return name;
  }

  /**
   * This bundle if the procedure is in its jars, {@link #BUILT_IN} if it is built in, else null.
   */
  public @Nullable ProcedureBundle holderOf(String name) {
    if (procedures.containsKey(name)) {
      return this;
    }
    return BUILT_IN_PROCEDURES.containsKey(name) ? BUILT_IN : null;
  }

  /** A procedure of which this is the {@linkplain #holderOf holder}. */
  public Procedure procedure(String name) {
    Procedure procedure = (isBuiltIn() ? BUILT_IN_PROCEDURES : procedures).get(name);
    if (procedure == null) {
      throw new HaltException(
          "the log calls the procedure " + name + ", which this release lacks; upgrade the node");
    }
    return procedure;
  }

  /** Every procedure that can be called, in order. */
  public List<String> names() {
    return Stream.concat(BUILT_IN_PROCEDURES.keySet().stream(), procedures.keySet().stream())
        .sorted()
        .toList();
  }

  public boolean isBuiltIn() {
    return digest.length == 0;
  }

  /** Names this very code; empty for {@link #BUILT_IN}. */
  public byte[] digest() {
    return digest;
  }

  public byte[] encoded() {
    return encoded;
  }
}
