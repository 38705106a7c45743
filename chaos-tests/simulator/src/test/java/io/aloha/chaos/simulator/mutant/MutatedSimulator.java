package io.aloha.chaos.simulator.mutant;

import io.aloha.chaos.simulator.Simulation;
import io.aloha.chaos.simulator.world.InvariantViolation;
import io.aloha.chaos.simulator.world.SimulationTrace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** A private copy of the engine and the simulator, in which one class is compiled from a mutant. */
final class MutatedSimulator extends ClassLoader {
  private static final Path SOURCES = Path.of("../../node-image/engine/src/main/java");
  private static final Path OUTPUT = Path.of("target/mutants");

  /** Runs a seed and gives its kinds of violation, in types that both class loaders share. */
  public static final class Entry implements LongFunction<List<String>> {
    @Override
    public List<String> apply(long seed) {
      return Simulation.run(seed, SimulationTrace.NONE).violations().stream()
          .map(InvariantViolation::kind)
          .toList();
    }
  }

  private final Path classes;

  private MutatedSimulator(Path classes) {
    super(MutatedSimulator.class.getClassLoader());
    this.classes = classes;
  }

  @SuppressWarnings("unchecked") // Entry's own type
  static LongFunction<List<String>> of(Mutant mutant)
      throws IOException, ReflectiveOperationException {
    Class<?> entry = new MutatedSimulator(compile(mutant)).loadClass(Entry.class.getName());
    return (LongFunction<List<String>>) entry.getConstructor().newInstance();
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("io.aloha.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    String file = name.replace('.', '/') + ".class";
    Path mutated = classes.resolve(file);
    try (InputStream in =
        Files.exists(mutated)
            ? Files.newInputStream(mutated)
            : getParent().getResourceAsStream(file)) {
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException unreadable) {
      throw new ClassNotFoundException(name, unreadable);
    }
  }

  private static Path compile(Mutant mutant) throws IOException {
    Path original = SOURCES.resolve(mutant.className.replace('.', '/') + ".java");
    Path folder = Files.createTempDirectory(Files.createDirectories(OUTPUT), mutant.name());
    Path source = folder.resolve(original.getFileName());
    Files.writeString(source, mutate(Files.readString(original), mutant));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String[] arguments = {
      "-proc:none", "-encoding", "UTF-8", "-d", folder.toString(), source.toString()
    };
    if (ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments) != 0) {
      throw new IllegalStateException(
          mutant + " no longer compiles:\n" + errors.toString(StandardCharsets.UTF_8));
    }
    return folder;
  }

  /** The formatter puts a method's first line and its closing brace at an indent of two. */
  private static String mutate(String source, Mutant mutant) {
    Matcher method =
        Pattern.compile("(?ms)^  \\w[^\\n(=]* " + mutant.method + "\\([^{]*\\{(.*?)^  }")
            .matcher(source);
    if (!method.find()) {
      throw new IllegalStateException(
          mutant.className + " has no method " + mutant.method + " for " + mutant);
    }
    return source.substring(0, method.start(1)) + mutant.body + source.substring(method.end(1));
  }
}
