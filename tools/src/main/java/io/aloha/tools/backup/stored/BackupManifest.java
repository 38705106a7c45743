package io.aloha.tools.backup.stored;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.cluster.membership.Levels;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A complete backup: every key of a cluster as of one version.
 *
 * @param name its folder's, which is not stored, so that a backup can be renamed
 * @param history names the line of epochs that the version belongs to
 * @param time that of the version's epoch
 * @param level that of the cluster, which is the least that a cluster needs to restore it
 */
public record BackupManifest(
    String name,
    String history,
    long version,
    Instant time,
    int level,
    long keys,
    List<KeysFile> files) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern PATH = Pattern.compile("[0-9a-f-]+/[0-9]+\\.keys");

  /**
   * One of its files.
   *
   * @param path from the backup's folder
   */
  public record KeysFile(String path, long bytes, String sha256) {}

  public BackupManifest {
    files = List.copyOf(files);
  }

  public long bytes() {
    return files.stream().mapToLong(KeysFile::bytes).sum();
  }

  byte[] write() {
    ObjectNode json =
        JSON.createObjectNode()
            .put("history", history)
            .put("version", version)
            .put("time", time.toString())
            .put("keys", keys);
    if (level > Levels.FIRST) {
      json.put("level", level);
    }
    ArrayNode list = json.putArray("files");
    for (KeysFile file : files) {
      list.addObject()
          .put("path", file.path())
          .put("bytes", file.bytes())
          .put("sha256", file.sha256());
    }
    return FileEnvelope.MANIFEST
        .seal(level, List.of((json.toPrettyString() + "\n").getBytes(UTF_8)))
        .file();
  }

  static BackupManifest read(String name, byte[] content, String file) {
    FileEnvelope.Opened opened = FileEnvelope.MANIFEST.open(content, file);
    String text = UTF_8.decode(opened.body()).toString();
    try {
      JsonNode json = JSON.readTree(text);
      if (json.path("level").asInt(Levels.FIRST) != opened.format()) {
        throw FileEnvelope.altered(file, "its format is not that of its level");
      }
      List<KeysFile> files = new ArrayList<>();
      for (JsonNode entry : json.required("files")) {
        files.add(
            new KeysFile(
                matching(entry, "path", PATH),
                entry.required("bytes").asLong(),
                entry.required("sha256").asText()));
      }
      return new BackupManifest(
          name,
          matching(json, "history", ChangeArchive.HISTORY),
          json.required("version").asLong(),
          Instant.parse(json.required("time").asText()),
          opened.format(),
          json.required("keys").asLong(),
          files);
    } catch (JsonProcessingException | IllegalArgumentException | DateTimeException e) {
      throw FileEnvelope.altered(file, "its fields are not those of a manifest");
    }
  }

  /** These fields become parts of paths, which must stay inside the location. */
  private static String matching(JsonNode json, String field, Pattern pattern) {
    String value = json.required(field).asText();
    if (!pattern.matcher(value).matches()) {
      throw new IllegalArgumentException(field);
    }
    return value;
  }
}
