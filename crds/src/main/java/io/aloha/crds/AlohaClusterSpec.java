package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.aloha.cluster.membership.Levels;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.IntOrString;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a user wants of a cluster. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
@ValidationRule(
    value = "!has(self.restore) || has(oldSelf.restore)",
    message = "restore " + RestoreSpec.NEW_RULE)
public final class AlohaClusterSpec {
  static final int MAX_JVM_OPTIONS = 64;
  static final String JVM_OPTION = "^-[!#-&(-~]+$";
  static final String IMAGE = "^[!-~]+$";
  static final String LEVEL = "^(Latest|[1-9][0-9]{0,3})$";
  static final String LEVEL_RULE = "must be Latest, or a number from 1 to 9999";
  static final String TIMEOUT_RULE = "must be from 100ms to 10m";

  @JsonPropertyDescription("The nodes that hold the data.")
  @JsonSetter(nulls = Nulls.SKIP)
  public BackendsSpec backends = new BackendsSpec();

  @JsonPropertyDescription("The nodes that clients connect to.")
  @JsonSetter(nulls = Nulls.SKIP)
  public FrontendsSpec frontends = new FrontendsSpec();

  @JsonPropertyDescription(
      "The nodes that close epochs, detect failures and change the membership.")
  @JsonSetter(nulls = Nulls.SKIP)
  public EpochManagersSpec epochManagers = new EpochManagersSpec();

  @JsonPropertyDescription(
      "How long a node may be silent before it is failed over, from 100ms to 10m. Applies without a restart.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.DURATION)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(
      value = "duration(self) >= duration('100ms') && duration(self) <= duration('10m')",
      message = TIMEOUT_RULE)
  public String failureTimeout = "2s";

  @JsonPropertyDescription(
      "When a back end writes a checkpoint and drops the log behind it. Applies without a restart.")
  @JsonSetter(nulls = Nulls.SKIP)
  public CheckpointSpec checkpoint = new CheckpointSpec();

  @JsonPropertyDescription("How much of the past can be read. Applies without a restart.")
  @JsonSetter(nulls = Nulls.SKIP)
  public HistorySpec history = new HistorySpec();

  @JsonPropertyDescription("When an epoch that has work ends. Applies without a restart.")
  @JsonSetter(nulls = Nulls.SKIP)
  public EpochSpec epoch = new EpochSpec();

  @JsonPropertyDescription(
      "Stored procedures for FCALL, besides the built-in ones. A change restarts the front ends.")
  public @Nullable ProceduresSpec procedures;

  @JsonPropertyDescription(
      "The nodes' container image. By default, the one that was released with the operator.")
  @Pattern(IMAGE)
  public @Nullable String image;

  @JsonPropertyDescription(
      "The level to raise the cluster to: a number, or Latest for the highest that all its nodes know. A higher level allows newer features, but older releases cannot run it, and it never falls. Without this field an existing cluster keeps its level, and a new one starts at Latest. Applies without a restart.")
  @ValidationRule(
      value = "type(self) == string || (self >= 1 && self <= 9999)",
      message = LEVEL_RULE)
  public @Nullable IntOrString level;

  @JsonPropertyDescription(
      "Options for every node's JVM, one to an item. They override the heap size and collector that the operator chooses.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Size(max = MAX_JVM_OPTIONS)
  public List<String> jvmOptions = List.of();

  @JsonPropertyDescription("Scheduling and metadata for every pod.")
  @JsonSetter(nulls = Nulls.SKIP)
  public PodsSpec pods = new PodsSpec();

  @JsonPropertyDescription("TLS, passwords and NetworkPolicies.")
  @JsonSetter(nulls = Nulls.SKIP)
  public SecuritySpec security = new SecuritySpec();

  @JsonPropertyDescription("Metrics and logs.")
  @JsonSetter(nulls = Nulls.SKIP)
  public MonitoringSpec monitoring = new MonitoringSpec();

  @JsonPropertyDescription("Scheduled and continuous backups.")
  public @Nullable BackupPolicySpec backup;

  @JsonPropertyDescription(
      "The data that a new cluster starts with. It is loaded once, and never over kept volumes.")
  public @Nullable RestoreSpec restore;

  @JsonPropertyDescription(
      "While true, the operator only writes the status and keeps certificates and passwords current. The cluster serves and fails over as ever.")
  public boolean paused;

  @JsonPropertyDescription(
      "While true, the cluster has no pods. It takes a checkpoint first, and keeps its volumes.")
  public boolean hibernate;

  /** The level of a valid spec as the topology takes it, which may be UNSET or LATEST. */
  public int wantedLevel() {
    return level == null ? Levels.UNSET : Levels.parse(String.valueOf(level.getValue()));
  }
}
