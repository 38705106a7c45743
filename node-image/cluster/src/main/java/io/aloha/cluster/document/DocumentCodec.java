package io.aloha.cluster.document;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.Topology;
import java.util.Locale;
import java.util.function.Function;

/**
 * Writes and reads the two documents. Reading throws {@link NewerFormatException} for a later
 * release's document and {@link MalformedDocumentException} for any other that cannot be used, an
 * empty one included. Unknown fields are ignored, so adding one needs no new format.
 */
public final class DocumentCodec {
  /** The topology's file name, and its key in its ConfigMap. */
  public static final String TOPOLOGY = "topology.json";

  /** The membership's file name, and its key in its ConfigMap. */
  public static final String MEMBERSHIP = "membership.json";

  private static final int TOPOLOGY_FORMAT = 1;
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private DocumentCodec() {}

  public static String write(Topology topology) {
    ObjectNode root = JSON.createObjectNode().put("format", TOPOLOGY_FORMAT);
    root.put("partitions", topology.partitions());
    if (topology.level() != Levels.UNSET) {
      root.put("level", Levels.format(topology.level()));
    }
    if (topology.restore()) {
      root.put("restore", true);
    }
    if (topology.checkpoint() != 0) {
      root.put("checkpoint", topology.checkpoint());
    }
    putSettings(root, topology.settings());
    ArrayNode nodes = root.putArray("nodes");
    for (Topology.Place place : topology.nodes()) {
      ObjectNode node = addNode(nodes, place.name(), place.component(), place.partition());
      place.addresses().forEach(node.putArray("addresses")::add);
      if (place.yielding()) {
        node.put("yielding", true);
      }
    }
    return root.toPrettyString() + "\n";
  }

  public static String write(Membership membership) {
    // The level is the format. As a field of its own, an older epoch manager would ignore it, take
    // over, and write the membership without it.
    ObjectNode root = JSON.createObjectNode().put("format", membership.level());
    root.put("version", membership.version())
        .put("cause", membership.cause())
        .put("clusterId", Long.toString(membership.clusterId()))
        .put("lineage", membership.lineage());
    putSettings(root, membership.settings());
    LayoutFields.put(root, membership.layout());
    RequestProgress agenda = membership.agenda();
    root.putObject("agenda")
        .put("restore", Long.toString(agenda.restore()))
        .put("leastEpoch", agenda.leastEpoch())
        .put("checkpoint", agenda.checkpoint())
        .put("refusal", agenda.refusal());
    ArrayNode members = root.putArray("members");
    for (Member member : membership.members()) {
      ObjectNode node =
          addNode(members, member.name(), member.component(), member.partition())
              .put("role", nameOf(member.role()))
              .put("address", member.address())
              .put("incarnation", Long.toString(member.incarnation()))
              .put("identity", Long.toString(member.identity()));
      if (member.component() == Component.FRONTEND) {
        // Only for people: it follows from the order of the members.
        membership.backupOf(member).ifPresent(backup -> node.put("backup", backup.name()));
      }
    }
    DivergenceFields.put(root, membership.divergences());
    return root.toPrettyString() + "\n";
  }

  public static Topology readTopology(String json) {
    return read(
        "topology",
        TOPOLOGY_FORMAT,
        json,
        root ->
            new Topology(
                root.count("partitions"),
                settings(root),
                root.objects("nodes", DocumentCodec::place),
                root.flag("restore"),
                root.has("checkpoint") ? root.number("checkpoint") : 0,
                root.has("level") ? Levels.parse(root.text("level")) : Levels.UNSET));
  }

  public static Membership readMembership(String json) {
    return read("membership", Levels.NEWEST, json, DocumentCodec::membership);
  }

  private static <T> T read(
      String document, int newestFormat, String json, Function<JsonFields, T> parse) {
    try {
      JsonFields root = new JsonFields(JSON.readTree(json));
      long format = root.number("format");
      if (format > newestFormat) {
        throw new NewerFormatException(document, format, newestFormat);
      }
      if (format < 1) {
        throw new IllegalArgumentException("there is no format " + format);
      }
      return parse.apply(root);
    } catch (JsonProcessingException e) {
      throw new MalformedDocumentException(document, "it is not JSON", e);
    } catch (IllegalArgumentException e) {
      throw new MalformedDocumentException(document, e.getMessage(), e);
    }
  }

  private static Membership membership(JsonFields root) {
    return new Membership(
        root.number("version"),
        root.id("clusterId"),
        root.number("lineage"),
        root.text("cause"),
        settings(root),
        LayoutFields.read(root),
        agenda(root.object("agenda")),
        root.objects("members", DocumentCodec::member),
        root.count("format"),
        DivergenceFields.read(root));
  }

  private static RequestProgress agenda(JsonFields agenda) {
    return new RequestProgress(
        agenda.id("restore"),
        agenda.number("leastEpoch"),
        agenda.number("checkpoint"),
        agenda.text("refusal"));
  }

  private static Member member(JsonFields node) {
    return new Member(
        node.text("name"),
        component(node),
        partition(node),
        node.choice("role", Role.values(), DocumentCodec::nameOf),
        node.text("address"),
        node.id("incarnation"),
        node.id("identity"));
  }

  private static Topology.Place place(JsonFields node) {
    return new Topology.Place(
        node.text("name"),
        component(node),
        partition(node),
        node.texts("addresses"),
        node.flag("yielding"));
  }

  private static ObjectNode addNode(
      ArrayNode nodes, String name, Component component, int partition) {
    ObjectNode node = nodes.addObject().put("name", name).put("component", component.label());
    return component == Component.BACKEND ? node.put("partition", partition) : node;
  }

  private static Component component(JsonFields node) {
    return node.choice("component", Component.values(), Component::label);
  }

  private static int partition(JsonFields node) {
    return component(node) == Component.BACKEND ? node.count("partition") : Member.NO_PARTITION;
  }

  /** Not the role's label, which is the same for a learner and a joining replica. */
  private static String nameOf(Role role) {
    return role == Role.JOINING ? "joining" : role.label();
  }

  private static String nameOf(EpochPolicy.Mode mode) {
    return mode.name().toLowerCase(Locale.ROOT);
  }

  private static void putSettings(ObjectNode root, ClusterSettings settings) {
    root.putObject("settings")
        .put("failureTimeoutMillis", settings.failureTimeoutMillis())
        .put("minInSync", settings.minInSync())
        .put("checkpointIntervalMillis", settings.checkpointIntervalMillis())
        .put("checkpointLogBytes", settings.checkpointLogBytes())
        .put("historyMillis", settings.historyMillis())
        .putObject("epoch")
        .put("mode", nameOf(settings.epochPolicy().mode()))
        .put("writeMillis", settings.epochPolicy().writeMillis())
        .put("readMillis", settings.epochPolicy().readMillis())
        .put("fanOut", settings.epochPolicy().fanOut());
  }

  private static ClusterSettings settings(JsonFields root) {
    JsonFields settings = root.object("settings");
    return new ClusterSettings(
        settings.number("failureTimeoutMillis"),
        settings.count("minInSync"),
        settings.number("checkpointIntervalMillis"),
        settings.number("checkpointLogBytes"),
        settings.number("historyMillis"),
        policy(settings.object("epoch")));
  }

  private static EpochPolicy policy(JsonFields epoch) {
    return new EpochPolicy(
        epoch.choice("mode", EpochPolicy.Mode.values(), DocumentCodec::nameOf),
        epoch.number("writeMillis"),
        epoch.number("readMillis"),
        epoch.has("fanOut") ? epoch.count("fanOut") : EpochPolicy.FLAT);
  }
}
