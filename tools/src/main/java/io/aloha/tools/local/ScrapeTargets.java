package io.aloha.tools.local;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.tools.client.FrontEndEndpoint;
import java.nio.file.Path;
import java.util.Collection;

/** Lists the nodes for Prometheus's file discovery, with the labels that pods would have. */
final class ScrapeTargets {
  private ScrapeTargets() {}

  static Path fileIn(DataFolder folder) {
    return folder.root().resolve("metrics-targets.json");
  }

  static void write(DataFolder folder, String cluster, Collection<NodeLaunch> nodes) {
    ArrayNode groups = JsonNodeFactory.instance.arrayNode();
    for (NodeLaunch node : nodes) {
      ObjectNode group = groups.addObject();
      group.putArray("targets").add(FrontEndEndpoint.LOOPBACK + ":" + node.options().healthPort());
      group
          .putObject("labels")
          .put("job", "aloha")
          .put("namespace", "local")
          .put("cluster", cluster)
          .put("pod", node.name());
    }
    DataFolder.replace(fileIn(folder), groups.toPrettyString() + "\n");
  }
}
