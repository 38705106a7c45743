package io.aloha.tools.local;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NumericNode;
import io.aloha.cluster.HaltException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.UnicodeReader;
import org.yaml.snakeyaml.representer.Representer;
import org.yaml.snakeyaml.resolver.Resolver;

/** Splits a file into documents as kubectl does: YAML 1.1 or JSON, in UTF-8 or marked UTF-16. */
final class YamlDocuments {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .nodeFactory(new WholeNumbers())
          .build();
  private static final Pattern JSON_START = Pattern.compile("\\s*\\{\\s*\"");
  private static final Pattern NO_BREAK_SPACE = Pattern.compile("(?m)(^[ -]*|:)\u00a0");
  private static final String ENCODING = "it is not text in UTF-8; save it as UTF-8";
  private static final int MAX_DEPTH = 100;
  private static final int MAX_VALUES = 1_000_000;

  private YamlDocuments() {}

  static List<JsonNode> documents(String text) {
    if (!JSON_START.matcher(text).lookingAt()) {
      return yaml(text);
    }
    try {
      return json(text);
    } catch (HaltException notJson) {
      try {
        return yaml(text);
      } catch (HaltException notYaml) {
        throw notJson;
      }
    }
  }

  /** To add to an error: the cause that no editor shows, in text pasted from a web page. */
  static String hiddenCause(String text) {
    Matcher space = NO_BREAK_SPACE.matcher(text);
    return space.find()
        ? " (line %d has a no-break space; type a plain one there)"
            .formatted(text.substring(0, space.end()).lines().count())
        : "";
  }

  static String decode(byte[] content) {
    StringWriter text = new StringWriter();
    try (Reader reader = new UnicodeReader(new ByteArrayInputStream(content))) {
      reader.transferTo(text);
    } catch (IOException e) {
      throw new HaltException(ENCODING);
    }
    if (text.toString().indexOf(0) >= 0) {
      throw new HaltException(ENCODING);
    }
    // Files that were joined keep their byte-order marks.
    return text.toString().replaceAll("(?m)^\uFEFF", "");
  }

  private static List<JsonNode> json(String text) {
    try {
      return JSON.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String problem = e.getOriginalMessage().replaceAll("(?s) \\(start marker.*", "");
      throw new HaltException(
          at == null ? problem : located(at.getLineNr(), at.getColumnNr(), problem));
    } catch (IOException e) {
      throw new HaltException("it is not JSON: " + e.getMessage());
    }
  }

  private static List<JsonNode> yaml(String text) {
    LoaderOptions options = new LoaderOptions();
    options.setAllowDuplicateKeys(false);
    DumperOptions unused = new DumperOptions();
    Yaml yaml =
        new Yaml(
            new SafeConstructor(options), new Representer(unused), unused, options, new NoDates());
    List<JsonNode> documents = new ArrayList<>();
    try {
      for (Object document : yaml.loadAll(text)) {
        if (document != null) {
          requireFinite(document, 0, new int[1]);
          documents.add(JSON.valueToTree(document));
        }
      }
    } catch (MarkedYAMLException e) {
      Mark at = e.getProblemMark();
      throw new HaltException(located(at.getLine() + 1, at.getColumn() + 1, e.getProblem()));
    } catch (YAMLException | IllegalArgumentException e) {
      throw new HaltException(
          "it is not YAML that Kubernetes reads: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
    return documents;
  }

  /** Aliases can make a small file stand for a huge or endless document. */
  private static void requireFinite(@Nullable Object value, int depth, int[] seen) {
    if (depth > MAX_DEPTH || ++seen[0] > MAX_VALUES) {
      throw new HaltException("its aliases (*name) expand without end, or to too many values");
    }
    if (value instanceof Map<?, ?> map) {
      map.values().forEach(child -> requireFinite(child, depth + 1, seen));
    } else if (value instanceof List<?> list) {
      list.forEach(child -> requireFinite(child, depth + 1, seen));
    }
  }

  private static String located(int line, int column, String problem) {
    return "line %d, column %d: %s".formatted(line, column, problem);
  }

  /** Kubernetes takes 3.0 for 3. */
  private static final class WholeNumbers extends JsonNodeFactory {
    private static final long serialVersionUID = 1;

    @Override
    public NumericNode numberNode(double value) {
      return value == (int) value ? numberNode((int) value) : super.numberNode(value);
    }
  }

  /** Leaves a timestamp as the text that it is in JSON. */
  private static final class NoDates extends Resolver {
    @Override
    public void addImplicitResolver(Tag tag, Pattern pattern, String first, int limit) {
      if (!tag.equals(Tag.TIMESTAMP)) {
        super.addImplicitResolver(tag, pattern, first, limit);
      }
    }
  }
}
