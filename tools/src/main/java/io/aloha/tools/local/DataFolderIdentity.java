package io.aloha.tools.local;

import io.aloha.cluster.HaltException;
import io.aloha.tools.client.FailureMessages;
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
record DataFolderIdentity(String name, String token) {
  private static final String FILE = "cluster.properties";
  private static final int FORMAT = 1;

  /** Checks that the folder holds this resource's cluster, or gives a new folder to it. */
  static DataFolderIdentity claim(DataFolder folder, LocalResource resource) {
    Path file = folder.root().resolve(FILE);
    if (Files.exists(file)) {
      DataFolderIdentity identity = read(file);
      identity.check(folder, resource);
      return identity;
    }
    DataFolderIdentity identity =
        new DataFolderIdentity(resource.name(), "local/" + UUID.randomUUID());
    DataFolder.replace(
        file, "format=%s\nname=%s\ntoken=%s\n".formatted(FORMAT, identity.name, identity.token));
    return identity;
  }

  /** Refuses a resource that differs in what cannot change. */
  void check(DataFolder folder, LocalResource resource) {
    if (!resource.name().equals(name)) {
      throw new HaltException(
          "%s holds the cluster %s, not %s; use a resource with that metadata.name, or another --data"
              .formatted(folder.root(), name, resource.name()));
    }
  }

  private static DataFolderIdentity read(Path file) {
    Properties fields = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      fields.load(in);
      if (Integer.parseInt(field(fields, "format")) > FORMAT) {
        throw new HaltException(file + " was written by a newer release; run that release");
      }
      return new DataFolderIdentity(field(fields, "name"), field(fields, "token"));

    } catch (IllegalArgumentException e) {
      throw new HaltException(
          file + " is damaged; delete it, and start with the resource that the cluster last ran");
    } catch (IOException e) {
      throw FailureMessages.of("cannot read " + file, e);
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
