package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import org.jspecify.annotations.Nullable;

/** Where backups and the archive are kept: in a bucket or on a volume. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@ValidationRule(value = "has(self.s3) != has(self.volume)", message = BackupLocationSpec.ONE_RULE)
public record BackupLocationSpec(
    @JsonPropertyDescription("A bucket of S3, or of a server that speaks its protocol.")
        @Nullable S3 s3,
    @JsonPropertyDescription("A PersistentVolumeClaim in the same namespace.")
        @Nullable Claim volume) {
  static final String ONE_RULE = "must have either s3 or volume";
  static final String BUCKET = "^[a-z0-9][-.a-z0-9]{1,61}[a-z0-9]$";
  static final String FOLDER = "^[A-Za-z0-9_][-.=A-Za-z0-9_]*(/[A-Za-z0-9_][-.=A-Za-z0-9_]*)*/?$";
  static final String ENDPOINT = "^https?://[!-?A-~]+$";
  static final String REGION = "^[-A-Za-z0-9_]+$";
  static final int MAX_LENGTH = 253;

  /** A folder in a bucket. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record S3(
      @JsonPropertyDescription("The bucket, which must exist.")
          @Required
          @Pattern(BUCKET)
          @Size(max = MAX_LENGTH)
          String bucket,
      @JsonPropertyDescription("A folder in it, such as prod/bank. Give each cluster its own.")
          @Pattern(FOLDER)
          @Size(max = MAX_LENGTH)
          @Nullable String prefix,
      @JsonPropertyDescription("The server's URL, unless it is Amazon's.")
          @Pattern(ENDPOINT)
          @Size(max = MAX_LENGTH)
          @Nullable String endpoint,
      @JsonPropertyDescription("By default the pod's AWS_REGION, else us-east-1.")
          @Pattern(REGION)
          @Size(max = MAX_LENGTH)
          @Nullable String region,
      @JsonPropertyDescription(
              "A Secret with the keys AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and, if needed, AWS_SESSION_TOKEN. Without it the pod's own identity is used.")
          @Pattern(ObjectNames.OBJECT)
          @Size(max = MAX_LENGTH)
          @Nullable String credentialsSecret,
      @JsonPropertyDescription("The ServiceAccount whose identity the pod has.")
          @Pattern(ObjectNames.OBJECT)
          @Size(max = MAX_LENGTH)
          @Nullable String serviceAccountName) {}

  /** A folder on a volume. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Claim(
      @JsonPropertyDescription("The claim, which must exist.")
          @Required
          @Pattern(ObjectNames.OBJECT)
          @Size(max = MAX_LENGTH)
          String claimName,
      @JsonPropertyDescription("A folder on it, such as prod/bank. Give each cluster its own.")
          @Pattern(FOLDER)
          @Size(max = MAX_LENGTH)
          @Nullable String path) {}
}
