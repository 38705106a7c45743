package io.aloha.tools.backup.stored;

import io.aloha.tools.backup.stored.BackupException.Reason;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** The objects under a prefix of a bucket. Credentials come from the SDK's default chain. */
final class S3Location implements BackupLocation {
  private static final Pattern ADDRESS = Pattern.compile("s3://([A-Za-z0-9._-]+)(?:/(.*))?");
  private static final Duration CALL_LIMIT = Duration.ofMinutes(5);
  private static final int PRECONDITION_FAILED = 412;

  private final S3Client client;
  private final String bucket;

  /** Empty, or ends with a slash. */
  private final String prefix;

  private S3Location(S3Client client, String bucket, String prefix) {
    this.client = client;
    this.bucket = bucket;
    this.prefix = prefix;
  }

  static BackupLocation of(String text, @Nullable URI endpoint, @Nullable String region) {
    Matcher address = ADDRESS.matcher(text);
    if (!address.matches()) {
      throw new IllegalArgumentException("'" + text + "' is not of the form s3://BUCKET/PREFIX");
    }
    StringBuilder prefix = new StringBuilder();
    for (String part : Objects.requireNonNullElse(address.group(2), "").split("/", -1)) {
      if (part.equals(".") || part.equals("..")) {
        throw new IllegalArgumentException("the prefix in '" + text + "' may not have . or ..");
      }
      prefix.append(part.isEmpty() ? "" : part + "/");
    }
    return new S3Location(client(endpoint, region), address.group(1), prefix.toString());
  }

  private static S3Client client(@Nullable URI endpoint, @Nullable String region) {
    // Left without a region, the SDK would ask the cloud's metadata address for one.
    String chosen =
        Stream.of(region, System.getenv("AWS_REGION"))
            .filter(name -> name != null && !name.isBlank())
            .findFirst()
            .orElse("us-east-1");
    S3ClientBuilder builder =
        S3Client.builder()
            .httpClientBuilder(UrlConnectionHttpClient.builder())
            .region(Region.of(chosen))
            .overrideConfiguration(settings -> settings.apiCallTimeout(CALL_LIMIT))
            // Many compatible servers lack the newer checksums, and each file has its own.
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED);
    if (endpoint != null) {
      if (!String.valueOf(endpoint.getScheme()).matches("https?") || endpoint.getHost() == null) {
        throw new IllegalArgumentException(
            "the S3 endpoint '" + endpoint + "' is not a URL like https://HOST:PORT");
      }
      builder.endpointOverride(endpoint).forcePathStyle(true);
    }
    return builder.build();
  }

  @Override
  public Optional<byte[]> read(String path) {
    return call("read", path, () -> download(path));
  }

  private Optional<byte[]> download(String path) {
    try (ResponseInputStream<GetObjectResponse> in =
        client.getObject(request -> request.bucket(bucket).key(prefix + path))) {
      Long length = in.response().contentLength();
      if (length == null) {
        return Optional.of(in.readAllBytes());
      }
      if (length > LARGEST_FILE) {
        in.abort();
        throw new BackupException(
            Reason.ALTERED, "%s was altered: it is far too large", describe(path));
      }
      byte[] content = new byte[length.intValue()];
      // A broken download must not pass for a truncated file.
      if (in.readNBytes(content, 0, content.length) < content.length) {
        throw new IOException("the connection ended early");
      }
      return Optional.of(content);
    } catch (NoSuchKeyException absent) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean create(String path, byte[] content) {
    return call("write", path, () -> upload(path, content));
  }

  private boolean upload(String path, byte[] content) {
    try {
      client.putObject(
          request -> request.bucket(bucket).key(prefix + path).ifNoneMatch("*"),
          RequestBody.fromContentProvider(
              () -> new ByteArrayInputStream(content), content.length, "application/octet-stream"));
      return true;
    } catch (S3Exception e) {
      if (e.statusCode() == PRECONDITION_FAILED) {
        return false;
      }
      throw e;
    }
  }

  @Override
  public List<String> list(String folder) {
    return call("list", folder, () -> names(prefix + folder + "/"));
  }

  private List<String> names(String start) {
    List<String> keys = new ArrayList<>();
    for (ListObjectsV2Response page :
        client.listObjectsV2Paginator(
            request -> request.bucket(bucket).prefix(start).delimiter("/"))) {
      page.contents().forEach(object -> keys.add(object.key()));
      page.commonPrefixes().forEach(below -> keys.add(below.prefix()));
    }
    return keys.stream()
        .map(key -> key.substring(start.length()).replace("/", ""))
        .filter(name -> !name.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  @Override
  public void delete(String path) {
    call("delete", path, () -> client.deleteObject(each -> each.bucket(bucket).key(prefix + path)));
  }

  @Override
  public void deleteFolder(String folder) {
    List<String> keys =
        call(
            "list",
            folder,
            () ->
                client
                    .listObjectsV2Paginator(all -> all.bucket(bucket).prefix(prefix + folder + "/"))
                    .contents()
                    .stream()
                    .map(object -> object.key().substring(prefix.length()))
                    .toList());
    keys.forEach(this::delete);
  }

  @Override
  public String describe(String path) {
    return ("s3://" + bucket + "/" + prefix + path).replaceFirst("/$", "");
  }

  @Override
  public void close() {
    client.close();
  }

  private <T> T call(String verb, String path, Supplier<T> request) {
    String attempt = "cannot " + verb + " " + describe(path);
    try {
      return request.get();
    } catch (S3Exception refusal) {
      throw explain(attempt, refusal);
    } catch (SdkException | UncheckedIOException e) {
      if (String.valueOf(e.getMessage()).startsWith("Unable to load credentials")) {
        throw new BackupException(
            Reason.ACCESS_DENIED,
            "%s: there are no credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or give the pod an identity",
            attempt);
      }
      throw new BackupException(Reason.UNAVAILABLE, "%s: %s", attempt, e.getMessage());
    }
  }

  private BackupException explain(String attempt, S3Exception refusal) {
    String code =
        refusal.awsErrorDetails() == null || refusal.awsErrorDetails().errorCode() == null
            ? "HTTP " + refusal.statusCode()
            : refusal.awsErrorDetails().errorCode();
    if (code.equals("NoSuchBucket")) {
      return new BackupException(
          Reason.BAD_LOCATION, "%s: the bucket %s does not exist; create it", attempt, bucket);
    }
    if (refusal.statusCode() == 301 || code.equals("AuthorizationHeaderMalformed")) {
      return new BackupException(
          Reason.BAD_LOCATION, "%s: the bucket is in another region (%s)", attempt, code);
    }
    if (refusal.statusCode() == 401
        || (refusal.statusCode() == 403 && !code.equals("RequestTimeTooSkewed"))) {
      return new BackupException(
          Reason.ACCESS_DENIED,
          "%s: the server refused the credentials (%s); check the access key, its secret and its permissions",
          attempt,
          code);
    }
    return new BackupException(Reason.UNAVAILABLE, "%s: %s", attempt, refusal.getMessage());
  }
}
