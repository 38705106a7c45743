package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;

/** The {@code procedures} part of the spec. */
public final class ProceduresSpec {
  static final String PATH = "^(/|(/[A-Za-z0-9_][-.A-Za-z0-9_]*)+/?)$";
  static final int MAX_PATH_LENGTH = 255;

  @JsonPropertyDescription("An image that holds the jars. It is mounted, and never run.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Required
  @Pattern(AlohaClusterSpec.IMAGE)
  public String image = "";

  @JsonPropertyDescription("The absolute path, in that image, of a jar or a folder of jars.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Pattern(PATH)
  @Size(max = MAX_PATH_LENGTH)
  public String path = "/procedures";
}
