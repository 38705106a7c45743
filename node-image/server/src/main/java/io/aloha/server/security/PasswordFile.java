package io.aloha.server.security;

import io.aloha.engine.host.EventLog;
import io.aloha.engine.session.login.PasswordSet;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** A file with a password, and beside it, while that rotates, one with the password before. */
public final class PasswordFile {
  /** The longest word that a client may send before it has authenticated. */
  private static final int MAX_BYTES = 16 << 10;

  private record Held(List<String> texts, PasswordSet digests) {
    @Override
    public String toString() {
      return "passwords";
    }
  }

  private final ReloadingFiles<Held> files;

  /** Reads the files, or throws a {@code HaltException}. */
  public PasswordFile(Path file, EventLog events) {
    files =
        new ReloadingFiles<>(
            "password from " + file,
            List.of(file, Path.of(file + ".previous")),
            (read, inUse) -> parse(read.get(0), read.get(1)),
            events);
  }

  /** For a tool, which has no log. */
  public PasswordFile(Path file) {
    this(file, new DiscardedEvents());
  }

  /** What a front end accepts, as of the last {@link #poll}. */
  public PasswordSet accepted() {
    return files.get().digests();
  }

  /** What a tool may offer now, the newest first. */
  public List<String> toOffer() {
    poll();
    return files.get().texts();
  }

  /** Whether a password opens both. */
  public boolean overlaps(PasswordFile other) {
    return files.get().texts().stream().anyMatch(other.files.get().texts()::contains);
  }

  public void poll() {
    files.poll();
  }

  private static Held parse(FileSnapshot current, FileSnapshot previous) {
    String password = password(current);
    if (password.isEmpty()) {
      throw current.wrong("is empty; put the password in it");
    }
    String former = previous.isMissing() ? "" : password(previous);
    List<String> texts = former.isEmpty() ? List.of(password) : List.of(password, former);
    return new Held(texts, PasswordSet.of(texts));
  }

  /** The file's text, without the byte-order mark and the line end that an editor adds. */
  private static String password(FileSnapshot file) {
    byte[] bytes = file.require().getBytes(StandardCharsets.ISO_8859_1);
    if (bytes.length > MAX_BYTES) {
      throw file.wrong("is too long for a password; the limit is 16 KiB");
    }
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.replaceFirst("\\A\\x{FEFF}", "").replaceFirst("\r?\n\\z", "");
    } catch (CharacterCodingException e) {
      throw file.wrong("is not UTF-8 text");
    }
  }
}
