package io.aloha.server.local;

import io.aloha.engine.host.HaltException;
import io.aloha.server.client.Problems;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.UUID;

/**
 * What a data folder keeps for life.
 *
 * @param token keeps this cluster's nodes from talking to any other's
 */
record Identity(String name, int partitions, String token) {
  private static final String FILE = "cluster.properties";
  private static final int FORMAT = 1;

  /** Checks that the folder holds this resource's cluster, or gives a new folder to it. */
  static Identity claim(DataFolder folder, Resource resource) {
    Path file = folder.root().resolve(FILE);
    if (Files.exists(file)) {
      Identity identity = read(file);
      identity.check(folder, resource);
      return identity;
    }
    int partitions =
        folder
            .membership()
            .map(membership -> membership.partitions())
            .orElse(resource.spec().backends.partitions);
    Identity identity = new Identity(resource.name(), partitions, "local/" + UUID.randomUUID());
    identity.check(folder, resource);
    DataFolder.replace(
        file,
        "format=%s\nname=%s\npartitions=%s\ntoken=%s\n"
            .formatted(FORMAT, identity.name, identity.partitions, identity.token));
    return identity;
  }

  /** Refuses a resource that differs in what cannot change. */
  void check(DataFolder folder, Resource resource) {
    if (!resource.name().equals(name)) {
      throw new HaltException(
          "%s holds the cluster %s, not %s; use a resource with that metadata.name, or another --data"
              .formatted(folder.root(), name, resource.name()));
    }
    if (resource.spec().backends.partitions != partitions) {
      throw new HaltException(
          "spec.backends.partitions cannot be changed from %d to %d for the cluster in %s; set it back, or use another --data"
              .formatted(partitions, resource.spec().backends.partitions, folder.root()));
    }
  }

  private static Identity read(Path file) {
    Properties fields = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      fields.load(in);
      if (Integer.parseInt(field(fields, "format")) > FORMAT) {
        throw new HaltException(file + " was written by a newer release; run that release");
      }
      return new Identity(
          field(fields, "name"),
          Integer.parseInt(field(fields, "partitions")),
          field(fields, "token"));
    } catch (IllegalArgumentException e) {
      throw new HaltException(
          file + " is damaged; delete it, and start with the resource that the cluster last ran");
    } catch (IOException e) {
      throw Problems.of("cannot read " + file, e);
    }
  }

  private static String field(Properties fields, String key) {
    String value = fields.getProperty(key, "");
    if (value.isEmpty()) {
      throw new IllegalArgumentException(key + " is missing");
    }
    return value;
  }
}
