package io.aloha.tools.local;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Component;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaBackupSpec;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.SpecValidation;
import io.aloha.tools.client.FailureMessages;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one place that reads resource files. It takes what {@code kubectl apply} takes, passes over
 * objects of other kinds, and fails with one line that starts with the file's name.
 */
public final class ResourceFile {
  private static final int MAX_MEBIBYTES = 3;
  private static final String KIND = HasMetadata.getKind(AlohaCluster.class);
  private static final String BACKUP_KIND = HasMetadata.getKind(AlohaBackup.class);
  private static final String API_VERSION = HasMetadata.getApiVersion(AlohaCluster.class);

  private ResourceFile() {}

  /** The top level of a document. The status is whatever a server wrote, and is not used. */
  record ClusterDocument(
      @Nullable String apiVersion,
      @Nullable String kind,
      @Nullable ObjectMeta metadata,
      @Nullable AlohaClusterSpec spec,
      @Nullable JsonNode status) {}

  /** The same for a backup. */
  record BackupDocument(
      @Nullable String apiVersion,
      @Nullable String kind,
      @Nullable ObjectMeta metadata,
      @Nullable AlohaBackupSpec spec,
      @Nullable JsonNode status) {}

  /** A file's valid resources; there is at least one. */
  public record Contents(List<LocalResource> clusters, List<AlohaBackup> backups) {}

  public static Contents readAll(Path file) {
    return parse(file, content(file));
  }

  /** The file's only cluster. */
  static LocalResource parseOne(Path file, byte[] content) {
    List<LocalResource> all = parse(file, content).clusters();
    if (all.isEmpty()) {
      throw new HaltException("%s: it holds an %s, but no %s".formatted(file, BACKUP_KIND, KIND));
    }
    if (all.size() > 1) {
      throw new HaltException(
          "%s: it holds %d clusters (%s); give each a file of its own"
              .formatted(
                  file,
                  all.size(),
                  all.stream().map(LocalResource::name).collect(Collectors.joining(", "))));
    }
    return all.get(0);
  }

  static byte[] content(Path file) {
    int limit = MAX_MEBIBYTES << 20;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(limit + 1);
      if (content.length > limit) {
        throw new HaltException(
            "%s: it is over %d MiB, too large for a resource".formatted(file, MAX_MEBIBYTES));
      }
      return content;
    } catch (IOException e) {
      throw FailureMessages.of("cannot read " + file, e);
    }
  }

  private static Contents parse(Path file, byte[] content) {
    String text = "";
    try {
      text = YamlDocuments.decode(content);
      List<JsonNode> objects =
          YamlDocuments.documents(text).stream().flatMap(ResourceFile::items).toList();
      List<JsonNode> clusters = objects.stream().filter(ResourceFile::meantAsCluster).toList();
      List<JsonNode> backups = objects.stream().filter(ResourceFile::meantAsBackup).toList();
      if (clusters.isEmpty() && backups.isEmpty()) {
        throw new HaltException(
            "it holds no resource with apiVersion %s and kind %s".formatted(API_VERSION, KIND));
      }
      boolean several = clusters.size() + backups.size() > 1;
      return new Contents(
          clusters.stream()
              .map(one -> bind(one, ResourceFile::cluster, "cluster", several))
              .toList(),
          backups.stream().map(one -> bind(one, ResourceFile::backup, "backup", several)).toList());
    } catch (HaltException problem) {
      throw new HaltException(file + ": " + problem.getMessage() + YamlDocuments.hiddenCause(text));
    }
  }

  private static Stream<JsonNode> items(JsonNode document) {
    return document.path("kind").asText().endsWith("List") && document.path("items").isArray()
        ? document.path("items").valueStream()
        : Stream.of(document);
  }

  /** Either field is enough, so that a slip in the other is reported rather than passed over. */
  private static boolean meantAsCluster(JsonNode object) {
    return object.path("kind").asText().equalsIgnoreCase(KIND)
        || (object.path("apiVersion").asText().toLowerCase(Locale.ROOT).startsWith("aloha.io")
            && !meantAsBackup(object));
  }

  private static boolean meantAsBackup(JsonNode object) {
    return object.path("kind").asText().equalsIgnoreCase(BACKUP_KIND);
  }

  private static <T> T bind(
      JsonNode object, Function<JsonNode, T> binder, String noun, boolean oneOfSeveral) {
    if (object.path("metadata") instanceof ObjectNode metadata) {
      metadata.remove("managedFields");
    }
    try {
      return binder.apply(object);
    } catch (HaltException problem) {
      String name = object.at("/metadata/name").asText("without a name");
      throw oneOfSeveral
          ? new HaltException(noun + " " + name + ": " + problem.getMessage())
          : problem;
    }
  }

  private static AlohaBackup backup(JsonNode object) {
    BackupDocument manifest = StrictBinder.bind(object, BackupDocument.class);
    expect("apiVersion", API_VERSION, manifest.apiVersion());
    expect("kind", BACKUP_KIND, manifest.kind());
    AlohaBackup backup = new AlohaBackup();
    backup.setMetadata(manifest.metadata());
    backup.setSpec(manifest.spec());
    refuse(SpecValidation.problems(backup));
    return backup;
  }

  private static LocalResource cluster(JsonNode object) {
    ClusterDocument clusterDocument = StrictBinder.bind(object, ClusterDocument.class);
    expect("apiVersion", API_VERSION, clusterDocument.apiVersion());
    expect("kind", KIND, clusterDocument.kind());
    AlohaCluster cluster = new AlohaCluster();
    cluster.setMetadata(clusterDocument.metadata());
    cluster.setSpec(clusterDocument.spec());
    refuse(SpecValidation.problems(cluster));
    return new LocalResource(
        cluster,
        Arrays.stream(Component.values())
            .filter(component -> statesMemoryLimit(object, component))
            .collect(Collectors.toSet()));
  }

  private static boolean statesMemoryLimit(JsonNode object, Component component) {
    String field =
        switch (component) {
          case BACKEND -> "backends";
          case FRONTEND -> "frontends";
          case EPOCH_MANAGER -> "epochManagers";
        };
    return object.at("/spec/" + field + "/resources/limits/memory").isTextual();
  }

  private static void refuse(List<String> problems) {
    if (!problems.isEmpty()) {
      throw new HaltException(String.join("; ", problems));
    }
  }

  private static void expect(String field, String wanted, @Nullable String found) {
    if (!wanted.equals(found)) {
      throw new HaltException(
          field + " must be " + wanted + (found == null ? ", but is missing" : ", not " + found));
    }
  }
}
