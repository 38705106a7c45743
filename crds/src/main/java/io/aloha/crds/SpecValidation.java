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
public final class SpecValidation {
  private static final long MEBIBYTE = 1 << 20;

  private final List<String> problems = new ArrayList<>();

  private SpecValidation() {}

  /** One line for each broken rule, starting with the field's path; empty if all hold. */
  public static List<String> problems(AlohaCluster cluster) {
    SpecValidation validation = new SpecValidation();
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
    BackendsSpec was = before.getSpec().backends;
    BackendsSpec now = after.getSpec().backends;
    SpecValidation validation = new SpecValidation();
    validation.require(
        after.getSpec().restore == null || before.getSpec().restore != null,
        "spec.restore",
        RestoreSpec.NEW_RULE);
    validation.require(
        SpecUnits.bytes(was.storage.size) <= SpecUnits.bytes(now.storage.size),
        "spec.backends.storage.size",
        StorageSpec.GROWTH_RULE);
    validation.require(
        Objects.equals(was.storage.storageClassName, now.storage.storageClassName),
        "spec.backends.storage.storageClassName",
        StorageSpec.FIXED_RULE);
    return List.copyOf(validation.problems);
  }

  /** The same for a backup. */
  public static List<String> problems(AlohaBackup backup) {
    return List.copyOf(BackupSpecValidation.problems(backup));
  }

  private void name(@Nullable String name) {
    require(
        name != null && name.matches(ObjectNames.CLUSTER) && !name.endsWith("-peers"),
        "metadata.name",
        ObjectNames.CLUSTER_RULE);
  }

  private void spec(AlohaClusterSpec spec) {
    backends(spec.backends);
    count("spec.frontends.replicas", spec.frontends.replicas, FrontendsSpec.MAX_REPLICAS);
    resources("spec.frontends.resources", spec.frontends.resources);
    count(
        "spec.epochManagers.replicas", spec.epochManagers.replicas, EpochManagersSpec.MAX_REPLICAS);
    resources("spec.epochManagers.resources", spec.epochManagers.resources);
    amount(
        "spec.failureTimeout",
        spec.failureTimeout,
        SpecUnits::millis,
        millis -> millis >= 100 && millis <= 600_000,
        AlohaClusterSpec.TIMEOUT_RULE);
    amount(
        "spec.checkpoint.interval",
        spec.checkpoint.interval,
        SpecUnits::millis,
        millis -> millis >= 1_000,
        CheckpointSpec.INTERVAL_RULE);
    amount(
        "spec.checkpoint.logSize",
        spec.checkpoint.logSize,
        SpecUnits::bytes,
        bytes -> bytes >= MEBIBYTE,
        CheckpointSpec.LOG_SIZE_RULE);
    amount(
        "spec.history.retention",
        spec.history.retention,
        SpecUnits::millis,
        millis -> millis <= 3_600_000,
        HistorySpec.RETENTION_RULE);
    epoch(spec.epoch);
    if (spec.procedures != null) {
      procedures(spec.procedures);
    }
    if (spec.image != null) {
      image("spec.image", spec.image);
    }
    require(
        spec.level == null || String.valueOf(spec.level.getValue()).matches(AlohaClusterSpec.LEVEL),
        "spec.level",
        AlohaClusterSpec.LEVEL_RULE);
    jvmOptions(spec.jvmOptions);
    if (spec.pods.affinity != null) {
      weights(new ObjectMapper().valueToTree(spec.pods.affinity));
    }
    security(spec.security);
    monitoring(spec.monitoring);
    problems.addAll(BackupSpecValidation.problems(spec));
  }

  private void security(SecuritySpec security) {
    amount(
        "spec.security.certificateLifetime",
        security.certificateLifetime,
        SpecUnits::millis,
        millis -> millis >= 30_000 && millis <= SecuritySpec.YEAR_MILLIS,
        SecuritySpec.LIFETIME_RULE);
    amount(
        "spec.security.passwordOverlap",
        security.passwordOverlap,
        SpecUnits::millis,
        millis -> millis <= SecuritySpec.YEAR_MILLIS,
        SecuritySpec.OVERLAP_RULE);
    text("spec.security.peerSecret", security.peerSecret, ObjectNames.OBJECT, "a Secret's name");
    text(
        "spec.security.clientSecret", security.clientSecret, ObjectNames.OBJECT, "a Secret's name");
    text(
        "spec.security.clientHost",
        security.clientHost,
        SecuritySpec.HOST,
        "a host name in lower case");
    if (!security.clientTls) {
      require(
          security.clientSecret == null, "spec.security.clientSecret", SecuritySpec.CLIENT_RULE);
      require(security.clientHost == null, "spec.security.clientHost", SecuritySpec.CLIENT_RULE);
    }
  }

  private void weights(JsonNode affinity) {
    require(
        affinity.findValues("weight").stream()
            .allMatch(weight -> weight.asInt() >= 1 && weight.asInt() <= PodsSpec.MAX_WEIGHT),
        "spec.pods.affinity",
        "must have weights from 1 to " + PodsSpec.MAX_WEIGHT);
  }

  private void monitoring(MonitoringSpec monitoring) {
    require(
        MonitoringSpec.LOG_FORMATS.contains(monitoring.logFormat),
        "spec.monitoring.logFormat",
        "must be one of " + String.join(", ", MonitoringSpec.LOG_FORMATS));
    require(
        monitoring.namespaces.size() <= MonitoringSpec.MAX_NAMESPACES,
        "spec.monitoring.namespaces",
        "must have at most " + MonitoringSpec.MAX_NAMESPACES + " items");
    for (int i = 0; i < monitoring.namespaces.size(); i++) {
      text(
          "spec.monitoring.namespaces[" + i + "]",
          Objects.toString(monitoring.namespaces.get(i), ""),
          MonitoringSpec.NAMESPACE,
          "a namespace's name");
    }
  }

  private void text(String path, @Nullable String text, String pattern, String what) {
    require(
        text == null || (text.length() <= BackupLocationSpec.MAX_LENGTH && text.matches(pattern)),
        path,
        "must be " + what);
  }

  private void epoch(EpochSpec epoch) {
    require(
        EpochSpec.MODES.contains(epoch.mode),
        "spec.epoch.mode",
        "must be one of " + String.join(", ", EpochSpec.MODES));
    LongPredicate inRange = millis -> millis >= 1 && millis <= 1_000;
    amount(
        "spec.epoch.duration", epoch.duration, SpecUnits::millis, inRange, EpochSpec.DURATION_RULE);
    amount(
        "spec.epoch.readDuration",
        epoch.readDuration,
        SpecUnits::millis,
        inRange,
        EpochSpec.DURATION_RULE);
    require(
        epoch.fanOut >= 0 && epoch.fanOut <= FrontendsSpec.MAX_REPLICAS,
        "spec.epoch.fanOut",
        "must be from 0 to " + FrontendsSpec.MAX_REPLICAS);
  }

  private void procedures(ProceduresSpec procedures) {
    image("spec.procedures.image", procedures.image);
    require(
        procedures.path.length() <= ProceduresSpec.MAX_PATH_LENGTH
            && procedures.path.matches(ProceduresSpec.PATH),
        "spec.procedures.path",
        "must be an absolute path of letters, digits, dots, hyphens and underscores, such as"
            + " /procedures");
  }

  private void image(String path, String image) {
    require(image.matches(AlohaClusterSpec.IMAGE), path, "must be an image's name, without spaces");
  }

  private void backends(BackendsSpec backends) {
    count("spec.backends.partitions", backends.partitions, BackendsSpec.MAX_PARTITIONS);
    count("spec.backends.replicas", backends.replicas, BackendsSpec.MAX_REPLICAS);
    count("spec.backends.minInSync", backends.minInSync, BackendsSpec.MAX_REPLICAS);
    require(
        backends.replicas < 1 || backends.minInSync <= backends.replicas,
        "spec.backends.minInSync",
        BackendsSpec.MIN_IN_SYNC_RULE);
    amount(
        "spec.backends.storage.size",
        backends.storage.size,
        SpecUnits::bytes,
        bytes -> bytes >= 256 * MEBIBYTE,
        StorageSpec.SIZE_RULE);
    amount(
        "spec.backends.rebuildAfter",
        backends.rebuildAfter,
        SpecUnits::millis,
        millis -> millis >= 10_000,
        BackendsSpec.REBUILD_RULE);
    String storageClass = backends.storage.storageClassName;
    require(
        storageClass == null
            || (storageClass.length() <= StorageSpec.MAX_CLASS_NAME_LENGTH
                && storageClass.matches(StorageSpec.CLASS_NAME)),
        "spec.backends.storage.storageClassName",
        "must be the name of a StorageClass");
    resources("spec.backends.resources", backends.resources);
  }

  private void resources(String path, ResourcesSpec resources) {
    cores(path + ".requests.cpu", resources.requests.cpu);
    cores(path + ".limits.cpu", resources.limits.cpu);
    String limit = resources.limits.memory;
    amount(
        path + ".limits.memory",
        limit,
        SpecUnits::bytes,
        bytes -> bytes >= 256 * MEBIBYTE,
        ResourcesSpec.LIMIT_RULE);
    if (resources.requests.memory != null && limit.matches(SpecUnits.BYTES)) {
      amount(
          path + ".requests.memory",
          resources.requests.memory,
          SpecUnits::bytes,
          bytes -> bytes <= SpecUnits.bytes(limit),
          ResourcesSpec.REQUEST_RULE);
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
    require(cores == null || cores.toString().matches(SpecUnits.CORES), path, SpecUnits.CORES_RULE);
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
