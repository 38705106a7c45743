package io.aloha.cluster.document;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One JSON object, read strictly: a field that is missing or of the wrong type is named. */
record JsonFields(JsonNode object) {
  boolean has(String name) {
    return object.has(name);
  }

  String text(String name) {
    return field(name, JsonNode::isTextual, "a string").textValue();
  }

  long number(String name) {
    return field(
            name, value -> value.isIntegralNumber() && value.canConvertToLong(), "a whole number")
        .longValue();
  }

  /** False if it is missing. */
  boolean flag(String name) {
    return has(name) && field(name, JsonNode::isBoolean, "true or false").booleanValue();
  }

  int count(String name) {
    return field(name, JsonNode::isInt, "a whole number").intValue();
  }

  /** A 64-bit id. It is stored as a string, since many JSON tools round numbers to 53 bits. */
  long id(String name) {
    return Long.parseLong(
        field(
                name,
                value -> value.isTextual() && value.textValue().matches("-?[0-9]{1,19}"),
                "a number in a string")
            .textValue());
  }

  <T> T choice(String name, T[] choices, Function<T, String> label) {
    String text = text(name);
    return Arrays.stream(choices)
        .filter(choice -> label.apply(choice).equals(text))
        .findFirst()
        .orElseThrow(() -> wrong(name, "one of " + Arrays.stream(choices).map(label).toList()));
  }

  JsonFields object(String name) {
    return new JsonFields(field(name, JsonNode::isObject, "an object"));
  }

  <T> List<T> objects(String name, Function<JsonFields, T> read) {
    return items(name, JsonNode::isObject, "objects").map(JsonFields::new).map(read).toList();
  }

  List<String> texts(String name) {
    return items(name, JsonNode::isTextual, "strings").map(JsonNode::textValue).toList();
  }

  private Stream<JsonNode> items(String name, Predicate<JsonNode> fits, String kind) {
    return field(
            name,
            value -> value.isArray() && value.valueStream().allMatch(fits),
            "a list of " + kind)
        .valueStream();
  }

  private JsonNode field(String name, Predicate<JsonNode> fits, String kind) {
    JsonNode value = object.path(name);
    if (!fits.test(value)) {
      throw wrong(name, kind);
    }
    return value;
  }

  private static IllegalArgumentException wrong(String name, String kind) {
    return new IllegalArgumentException("\"" + name + "\" must be " + kind);
  }
}
