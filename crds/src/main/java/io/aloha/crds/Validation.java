package io.aloha.crds;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The CRD's rules, for resources that no API server has checked. */
public final class Validation {
  private static final long MEBIBYTE = 1 << 20;

  private final List<String> problems = new ArrayList<>();

  private Validation() {}

  /** One line for each broken rule, starting with the field's path; empty if all hold. */
  public static List<String> problems(AlohaCluster cluster) {
    Validation validation = new Validation();
    validation.name(cluster.getMetadata() == null ? null : cluster.getMetadata().getName());
    validation.spec(cluster.getSpec());
    return List.copyOf(validation.problems);
  }

  /** The same for an edit of a valid resource, which must also leave the fixed fields alone. */
  public static List<String> problems(AlohaCluster before, AlohaCluster after) {
    List<String> invalid = problems(after);
    if (!invalid.isEmpty()) {
      return invalid;
    }
    Backends was = before.getSpec().backends;
    Backends now = after.getSpec().backends;
    Validation validation = new Validation();
    validation.require(
        after.getSpec().restore == null || before.getSpec().restore != null,
        "spec.restore",
        Restore.NEW_RULE);
    validation.require(
        Units.bytes(was.storage.size) <= Units.bytes(now.storage.size),
        "spec.backends.storage.size",
        Storage.GROWTH_RULE);
    validation.require(
        Objects.equals(was.storage.storageClassName, now.storage.storageClassName),
        "spec.backends.storage.storageClassName",
        Storage.FIXED_RULE);
    return List.copyOf(validation.problems);
  }

  /** The same for a backup. */
  public static List<String> problems(AlohaBackup backup) {
    return List.copyOf(BackupValidation.problems(backup));
  }

  private void name(@Nullable String name) {
    require(
        name != null && name.matches(Names.CLUSTER) && !name.endsWith("-peers"),
        "metadata.name",
        Names.CLUSTER_RULE);
  }

  private void spec(AlohaClusterSpec spec) {
    backends(spec.backends);
    count("spec.frontends.replicas", spec.frontends.replicas, Frontends.MAX_REPLICAS);
    resources("spec.frontends.resources", spec.frontends.resources);
    count("spec.epochManagers.replicas", spec.epochManagers.replicas, EpochManagers.MAX_REPLICAS);
    resources("spec.epochManagers.resources", spec.epochManagers.resources);
    amount(
        "spec.failureTimeout",
        spec.failureTimeout,
        Units::millis,
        millis -> millis >= 100 && millis <= 600_000,
        AlohaClusterSpec.TIMEOUT_RULE);
    amount(
        "spec.checkpoint.interval",
        spec.checkpoint.interval,
        Units::millis,
        millis -> millis >= 1_000,
        Checkpoint.INTERVAL_RULE);
    amount(
        "spec.checkpoint.logSize",
        spec.checkpoint.logSize,
        Units::bytes,
        bytes -> bytes >= MEBIBYTE,
        Checkpoint.LOG_SIZE_RULE);
    amount(
        "spec.history.retention",
        spec.history.retention,
        Units::millis,
        millis -> millis <= 3_600_000,
        History.RETENTION_RULE);
    epoch(spec.epoch);
    if (spec.procedures != null) {
      procedures(spec.procedures);
    }
    if (spec.image != null) {
      image("spec.image", spec.image);
    }
    jvmOptions(spec.jvmOptions);
    if (spec.pods.affinity != null) {
      weights(new ObjectMapper().valueToTree(spec.pods.affinity));
    }
    security(spec.security);
    monitoring(spec.monitoring);
    problems.addAll(BackupValidation.problems(spec));
  }

  private void security(Security security) {
    amount(
        "spec.security.certificateLifetime",
        security.certificateLifetime,
        Units::millis,
        millis -> millis >= 30_000 && millis <= Security.YEAR_MILLIS,
        Security.LIFETIME_RULE);
    amount(
        "spec.security.passwordOverlap",
        security.passwordOverlap,
        Units::millis,
        millis -> millis <= Security.YEAR_MILLIS,
        Security.OVERLAP_RULE);
    text("spec.security.peerSecret", security.peerSecret, Names.OBJECT, "a Secret's name");
    text("spec.security.clientSecret", security.clientSecret, Names.OBJECT, "a Secret's name");
    text(
        "spec.security.clientHost",
        security.clientHost,
        Security.HOST,
        "a host name in lower case");
    if (!security.clientTls) {
      require(security.clientSecret == null, "spec.security.clientSecret", Security.CLIENT_RULE);
      require(security.clientHost == null, "spec.security.clientHost", Security.CLIENT_RULE);
    }
  }

  private void weights(JsonNode affinity) {
    require(
        affinity.findValues("weight").stream()
            .allMatch(weight -> weight.asInt() >= 1 && weight.asInt() <= Pods.MAX_WEIGHT),
        "spec.pods.affinity",
        "must have weights from 1 to " + Pods.MAX_WEIGHT);
  }

  private void monitoring(Monitoring monitoring) {
    require(
        Monitoring.LOG_FORMATS.contains(monitoring.logFormat),
        "spec.monitoring.logFormat",
        "must be one of " + String.join(", ", Monitoring.LOG_FORMATS));
    require(
        monitoring.namespaces.size() <= Monitoring.MAX_NAMESPACES,
        "spec.monitoring.namespaces",
        "must have at most " + Monitoring.MAX_NAMESPACES + " items");
    for (int i = 0; i < monitoring.namespaces.size(); i++) {
      text(
          "spec.monitoring.namespaces[" + i + "]",
          Objects.toString(monitoring.namespaces.get(i), ""),
          Monitoring.NAMESPACE,
          "a namespace's name");
    }
  }

  private void text(String path, @Nullable String text, String pattern, String what) {
    require(
        text == null || (text.length() <= Location.MAX_LENGTH && text.matches(pattern)),
        path,
        "must be " + what);
  }

  private void epoch(Epoch epoch) {
    require(
        Epoch.MODES.contains(epoch.mode),
        "spec.epoch.mode",
        "must be one of " + String.join(", ", Epoch.MODES));
    LongPredicate inRange = millis -> millis >= 1 && millis <= 1_000;
    amount("spec.epoch.duration", epoch.duration, Units::millis, inRange, Epoch.DURATION_RULE);
    amount(
        "spec.epoch.readDuration", epoch.readDuration, Units::millis, inRange, Epoch.DURATION_RULE);
    require(
        epoch.fanOut >= 0 && epoch.fanOut <= Frontends.MAX_REPLICAS,
        "spec.epoch.fanOut",
        "must be from 0 to " + Frontends.MAX_REPLICAS);
  }

  private void procedures(Procedures procedures) {
    image("spec.procedures.image", procedures.image);
    require(
        procedures.path.length() <= Procedures.MAX_PATH_LENGTH
            && procedures.path.matches(Procedures.PATH),
        "spec.procedures.path",
        "must be an absolute path of letters, digits, dots, hyphens and underscores, such as"
            + " /procedures");
  }

  private void image(String path, String image) {
    require(image.matches(AlohaClusterSpec.IMAGE), path, "must be an image's name, without spaces");
  }

  private void backends(Backends backends) {
    count("spec.backends.partitions", backends.partitions, Backends.MAX_PARTITIONS);
    count("spec.backends.replicas", backends.replicas, Backends.MAX_REPLICAS);
    count("spec.backends.minInSync", backends.minInSync, Backends.MAX_REPLICAS);
    require(
        backends.replicas < 1 || backends.minInSync <= backends.replicas,
        "spec.backends.minInSync",
        Backends.MIN_IN_SYNC_RULE);
    amount(
        "spec.backends.storage.size",
        backends.storage.size,
        Units::bytes,
        bytes -> bytes >= 256 * MEBIBYTE,
        Storage.SIZE_RULE);
    amount(
        "spec.backends.rebuildAfter",
        backends.rebuildAfter,
        Units::millis,
        millis -> millis >= 10_000,
        Backends.REBUILD_RULE);
    String storageClass = backends.storage.storageClassName;
    require(
        storageClass == null
            || (storageClass.length() <= Storage.MAX_CLASS_NAME_LENGTH
                && storageClass.matches(Storage.CLASS_NAME)),
        "spec.backends.storage.storageClassName",
        "must be the name of a StorageClass");
    resources("spec.backends.resources", backends.resources);
  }

  private void resources(String path, Resources resources) {
    cores(path + ".requests.cpu", resources.requests.cpu);
    cores(path + ".limits.cpu", resources.limits.cpu);
    String limit = resources.limits.memory;
    amount(
        path + ".limits.memory",
        limit,
        Units::bytes,
        bytes -> bytes >= 256 * MEBIBYTE,
        Resources.LIMIT_RULE);
    if (resources.requests.memory != null && limit.matches(Units.BYTES)) {
      amount(
          path + ".requests.memory",
          resources.requests.memory,
          Units::bytes,
          bytes -> bytes <= Units.bytes(limit),
          Resources.REQUEST_RULE);
    }
  }

  private void jvmOptions(List<String> options) {
    require(
        options.size() <= AlohaClusterSpec.MAX_JVM_OPTIONS,
        "spec.jvmOptions",
        "must have at most " + AlohaClusterSpec.MAX_JVM_OPTIONS + " items");
    for (int i = 0; i < options.size(); i++) {
      String option = options.get(i);
      require(
          option != null && option.matches(AlohaClusterSpec.JVM_OPTION),
          "spec.jvmOptions[" + i + "]",
          "must start with - and hold only ASCII without spaces or quotes");
    }
  }

  private void cores(String path, @Nullable Quantity cores) {
    require(cores == null || cores.toString().matches(Units.CORES), path, Units.CORES_RULE);
  }

  private void count(String path, int count, int most) {
    require(count >= 1 && count <= most, path, "must be from 1 to " + most + ", not " + count);
  }

  private void amount(
      String path, String text, ToLongFunction<String> unit, LongPredicate allowed, String rule) {
    try {
      require(allowed.test(unit.applyAsLong(text)), path, rule);
    } catch (IllegalArgumentException malformed) {
      problems.add(path + " " + malformed.getMessage());
    }
  }

  private void require(boolean holds, String path, String rule) {
    if (!holds) {
      problems.add(path + " " + rule);
    }
  }
}
