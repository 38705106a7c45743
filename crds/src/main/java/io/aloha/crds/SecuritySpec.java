package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** The {@code security} part of the spec. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(
    value = "self.clientTls || !has(self.clientSecret)",
    message = "clientSecret " + SecuritySpec.CLIENT_RULE)
@ValidationRule(
    value = "self.clientTls || !has(self.clientHost)",
    message = "clientHost " + SecuritySpec.CLIENT_RULE)
public final class SecuritySpec {
  static final String LIFETIME_RULE = "must be from 30s to 8760h";
  static final String OVERLAP_RULE = "must be at most 8760h";
  static final String CLIENT_RULE = "needs clientTls: true";
  static final long YEAR_MILLIS = 8_760 * 3_600_000L;
  static final String HOST = "^[a-z0-9]([-a-z0-9]*[a-z0-9])?([.][a-z0-9]([-a-z0-9]*[a-z0-9])?)*$";

  @JsonPropertyDescription(
      "How long the certificates that the operator issues are valid, from 30s to 8760h. It renews them at half that age, without a restart.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.DURATION)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(
      value = "duration(self) >= duration('30s') && duration(self) <= duration('8760h')",
      message = LIFETIME_RULE)
  public String certificateLifetime = "2160h";

  @JsonPropertyDescription(
      "How long a password stays valid after it is replaced in its Secret, from 0s to 8760h. Lowering it also ends an overlap that has begun.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(SpecUnits.DURATION)
  @Size(max = SpecUnits.MAX_LENGTH)
  @ValidationRule(value = "duration(self) <= duration('8760h')", message = OVERLAP_RULE)
  public String passwordOverlap = "24h";

  @JsonPropertyDescription(
      "Your own Secret for TLS between the nodes, with tls.crt, tls.key and ca.crt. Whoever has a certificate of that CA passes for a node. By default the operator keeps a CA for this cluster.")
  @Pattern(ObjectNames.OBJECT)
  @Size(max = BackupLocationSpec.MAX_LENGTH)
  public @Nullable String peerSecret;

  @JsonPropertyDescription("Whether clients must use TLS. A change restarts the front ends.")
  public boolean clientTls;

  @JsonPropertyDescription(
      "Your own Secret for TLS to clients, with tls.crt, tls.key and perhaps ca.crt. By default the operator's CA issues the certificate.")
  @Pattern(ObjectNames.OBJECT)
  @Size(max = BackupLocationSpec.MAX_LENGTH)
  public @Nullable String clientSecret;

  @JsonPropertyDescription(
      "A host name that the certificate for clients bears: the operator adds it to its own, and expects it in yours. By default <name>.<namespace>.svc.")
  @Pattern(HOST)
  @Size(max = BackupLocationSpec.MAX_LENGTH)
  public @Nullable String clientHost;

  @JsonPropertyDescription(
      "Whether NetworkPolicies close every port but the clients' to pods outside this cluster.")
  @JsonSetter(nulls = Nulls.SKIP)
  public boolean networkPolicy = true;
}
