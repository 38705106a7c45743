package io.aloha.crds;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.crdv2.generator.CustomResourceInfo;
import io.fabric8.crdv2.generator.ResolvingContext;
import io.fabric8.crdv2.generator.v1.CustomResourceHandler;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;

/** Generates the CRDs with fabric8, and adds what its annotations cannot say. */
final class CrdGenerator {
  private static final ObjectMapper JSON = new ObjectMapper();

  private CrdGenerator() {}

  static String cluster() throws IOException {
    JsonNode crd = generate(AlohaCluster.class);
    JsonNode root = crd.at("/spec/versions/0/schema/openAPIV3Schema/properties");
    ObjectNode spec = (ObjectNode) root.get("spec");
    spec.put("description", "What is wanted. Every field has a default.");
    ((ObjectNode) root.get("status")).put("description", "What the operator last saw.");
    ((ObjectNode) spec.at("/properties/jvmOptions/items"))
        .put("pattern", AlohaClusterSpec.JVM_OPTION);
    ((ObjectNode) spec.at("/properties/level")).put("pattern", AlohaClusterSpec.LEVEL);
    spec.findValues("cpu").forEach(cpu -> ((ObjectNode) cpu).put("pattern", SpecUnits.CORES));
    EpochSpec.MODES.forEach(
        ((ObjectNode) spec.at("/properties/epoch/properties/mode")).putArray("enum")::add);
    MonitoringSpec.LOG_FORMATS.forEach(
        ((ObjectNode) spec.at("/properties/monitoring/properties/logFormat")).putArray("enum")
            ::add);
    ((ObjectNode) spec.at("/properties/monitoring/properties/namespaces/items"))
        .put("pattern", MonitoringSpec.NAMESPACE);
    // One number that overflows its Java field would stop the watch of every cluster.
    spec.findValues("weight")
        .forEach(
            weight -> ((ObjectNode) weight).put("minimum", 1).put("maximum", PodsSpec.MAX_WEIGHT));
    spec.findValues("tolerationSeconds")
        .forEach(seconds -> ((ObjectNode) seconds).put("format", "int64"));
    ((ObjectNode) spec.at("/properties/procedures/properties/path"))
        .put("default", new ProceduresSpec().path);
    ((ObjectNode) spec.at("/properties/backup/properties/retention"))
        .put("default", new BackupPolicySpec().retention);
    ((ObjectNode) spec.at("/properties/restore/properties/time")).put("format", "date-time");
    ObjectNode initial = JSON.valueToTree(new AlohaClusterSpec());
    // Nothing in it has a default.
    initial.remove("pods");
    addDefaults(spec, initial);
    addColumns((ObjectNode) crd.at("/spec/versions/0"));
    return yaml(AlohaCluster.class, crd);
  }

  static String backup() throws IOException {
    JsonNode crd = generate(AlohaBackup.class);
    ObjectNode version = (ObjectNode) crd.at("/spec/versions/0");
    ((ObjectNode) version.at("/schema/openAPIV3Schema")).putArray("required").add("spec");
    version
        .putArray("additionalPrinterColumns")
        .add(column("Cluster", "string", ".spec.cluster"))
        .add(column("Phase", "string", ".status.phase"))
        .add(column("Percent", "integer", ".status.percent"))
        .add(column("Keys", "integer", ".status.keys"))
        .add(column("Bytes", "integer", ".status.bytes"))
        .add(column("Time", "string", ".status.time"))
        .add(column("Age", "date", ".metadata.creationTimestamp"));
    return yaml(AlohaBackup.class, crd);
  }

  private static JsonNode generate(Class<? extends HasMetadata> kind) {
    CustomResourceHandler handler = new CustomResourceHandler();
    handler.handle(
        CustomResourceInfo.fromClass(kind), ResolvingContext.defaultResolvingContext(false));
    return JSON.valueToTree(handler.finish().findFirst().orElseThrow().getKey());
  }

  private static String yaml(Class<?> kind, JsonNode crd) throws IOException {
    return "# Generated from "
        + kind.getName()
        + " by CrdTest. Do not edit.\n"
        + YAMLMapper.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
            .disable(YAMLGenerator.Feature.SPLIT_LINES)
            .build()
            .writeValueAsString(crd);
  }

  /** The generator would sort annotated columns by their path, which puts the age first. */
  private static void addColumns(ObjectNode version) {
    String ready = ".status.conditions[?(@.type==\"Ready\")]";
    version
        .putArray("additionalPrinterColumns")
        .add(column("Ready", "string", ready + ".status"))
        .add(column("Reason", "string", ready + ".reason"))
        .add(column("Pods", "string", ".status.readyPods"))
        .add(column("Partitions", "integer", ".spec.backends.partitions"))
        .add(column("Replicas", "integer", ".spec.backends.replicas"))
        .add(column("Membership", "integer", ".status.membershipVersion"))
        .add(column("Age", "date", ".metadata.creationTimestamp"))
        // Only with -o wide, so that scripts find the other columns where they were.
        .add(column("Level", "integer", ".status.level.current").put("priority", 1));
  }

  private static ObjectNode column(String name, String type, String path) {
    return JSON.createObjectNode().put("name", name).put("type", type).put("jsonPath", path);
  }

  /**
   * Takes the defaults from the fields' initial values. Objects get one too, or the API server
   * would not look inside a missing one.
   */
  private static void addDefaults(ObjectNode schema, JsonNode initial) {
    schema.set("default", initial);
    initial.forEachEntry(
        (name, value) -> addDefaults((ObjectNode) schema.get("properties").get(name), value));
  }
}
