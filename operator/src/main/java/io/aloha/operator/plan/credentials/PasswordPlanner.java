package io.aloha.operator.plan.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.crds.ObjectNames;
import io.aloha.crds.SpecUnits;
import io.aloha.operator.desired.CredentialMounts;
import io.aloha.operator.observe.ClusterObservation;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Copies both passwords into the Secret that pods mount. A new one arrives there together with its
 * predecessor, so there is no moment at which a front end knows only the new.
 */
final class PasswordPlanner {
  private static final String PREVIOUS = ".previous";
  private static final String REPLACED = "-replaced";
  private static final int GENERATED_BYTES = 24;
  private static final int MAX_BYTES = 16 << 10;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final SecretChanges changes;
  private final ClusterObservation seen;
  private final String mounted;
  private final Map<String, String> accepted;
  private final Map<String, String> notes = new TreeMap<>();
  private final List<String> causes = new ArrayList<>();

  private PasswordPlanner(SecretChanges changes) {
    this.changes = changes;
    this.seen = changes.seen;
    this.mounted = ObjectNames.acceptedPasswords(seen.name());
    this.accepted = new TreeMap<>(changes.data(mounted));
  }

  static void plan(SecretChanges changes) {
    new PasswordPlanner(changes).plan();
  }

  private void plan() {
    String clientSource = ObjectNames.passwordSecret(seen.name());
    String adminSource = ObjectNames.adminSecret(seen.name());
    Optional<String> client = read(clientSource);
    Optional<String> admin = read(adminSource);
    if ((client.isPresent() && client.equals(admin))
        || opens(CredentialMounts.ADMIN, client)
        || opens(CredentialMounts.PASSWORD, admin)) {
      changes.problems.add(
          "Secrets %s and %s share a password, present or previous, which would make clients administrators"
              .formatted(clientSource, adminSource));
      client = Optional.empty();
      admin = Optional.empty();
    }
    follow(CredentialMounts.PASSWORD, clientSource, client);
    follow(CredentialMounts.ADMIN, adminSource, admin);
    if (!causes.isEmpty()
        && accepted.containsKey(CredentialMounts.PASSWORD)
        && accepted.containsKey(CredentialMounts.ADMIN)) {
      changes.write(mounted, String.join(" and ", causes), notes, () -> accepted);
    }
  }

  private void follow(String key, String source, Optional<String> wanted) {
    String current = accepted.get(key);
    Instant replaced = changes.time(mounted, key + REPLACED);
    if (wanted.isPresent() && !wanted.get().equals(current)) {
      accepted.put(key, wanted.get());
      causes.add(source + " has a new password");
      if (current != null) {
        replaced = seen.now().truncatedTo(ChronoUnit.SECONDS);
        accepted.put(key + PREVIOUS, current);
        notes.put(key + REPLACED, replaced.toString());
      }
    }
    if (accepted.containsKey(key + PREVIOUS)) {
      Instant end = replaced.plusMillis(SpecUnits.millis(seen.spec().security.passwordOverlap));
      if (seen.now().isBefore(end)) {
        changes.rotations.add("the previous password of " + source + " is accepted until " + end);
      } else {
        accepted.remove(key + PREVIOUS);
        causes.add("the previous password of " + source + " has run out");
      }
    }
  }

  /** The password in Base64, without what an editor adds to a file. */
  private Optional<String> read(String source) {
    if (seen.secrets().get(source).isEmpty()) {
      changes.write(
          source, "it was missing", Map.of(), () -> Map.of(CredentialMounts.PASSWORD, generate()));
      return Optional.empty();
    }
    byte[] bytes =
        Base64.getDecoder()
            .decode(changes.data(source).getOrDefault(CredentialMounts.PASSWORD, ""));
    String text = new String(bytes, UTF_8);
    String password = trimmed(text);
    if (password.isEmpty()
        || bytes.length > MAX_BYTES
        || !Arrays.equals(bytes, text.getBytes(UTF_8))
        || !password.equals(trimmed(password))) {
      changes.problems.add(
          "Secret %s needs a key %s with 1 to %d bytes of UTF-8, and no empty line at its end"
              .formatted(source, CredentialMounts.PASSWORD, MAX_BYTES));
      return Optional.empty();
    }
    return Optional.of(base64(password));
  }

  /** As nodes read a password's file. */
  private static String trimmed(String text) {
    return text.replaceFirst("\\A\\x{FEFF}", "").replaceFirst("\r?\n\\z", "");
  }

  private boolean opens(String key, Optional<String> password) {
    return password
        .filter(text -> text.equals(accepted.get(key)) || text.equals(accepted.get(key + PREVIOUS)))
        .isPresent();
  }

  private static String generate() {
    byte[] password = new byte[GENERATED_BYTES];
    RANDOM.nextBytes(password);
    return base64(HexFormat.of().formatHex(password));
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }
}
