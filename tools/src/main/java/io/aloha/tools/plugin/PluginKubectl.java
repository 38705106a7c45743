package io.aloha.tools.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.cluster.HaltException;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Runs kubectl, whose own error messages go straight to the user.
 *
 * @param command the program, and the flags that every call starts with
 */
record PluginKubectl(List<String> command) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final KubernetesSerialization OBJECTS = new KubernetesSerialization();

  <T> T get(Class<T> type, String... what) {
    return OBJECTS.unmarshal(
        run(
            "",
            Stream.concat(Stream.of("get", "--output=json"), Stream.of(what))
                .toArray(String[]::new)),
        type);
  }

  void create(HasMetadata object) {
    run(OBJECTS.asJson(object), "create", "--filename=-");
  }

  void annotate(List<String> pods, String annotation) {
    List<String> arguments = new ArrayList<>(List.of("annotate", "--overwrite"));
    pods.forEach(pod -> arguments.add("pod/" + pod));
    arguments.add(annotation + "=requested");
    run("", arguments.toArray(String[]::new));
  }

  /** Gives the first version of the object that is enough. The API server ends a watch at will. */
  <T> T watch(Class<T> type, String object, Predicate<T> isEnough) {
    while (true) {
      Process process = start("get", object, "--watch", "--output-watch-events", "--output=json");
      try (JsonParser parser = JSON.createParser(process.getInputStream());
          MappingIterator<JsonNode> events = JSON.readValues(parser, JsonNode.class)) {
        while (events.hasNextValue()) {
          JsonNode event = events.nextValue();
          String change = event.path("type").asText();
          if (change.equals("DELETED")) {
            throw new HaltException(object + " was deleted");
          }
          if (change.equals("ADDED") || change.equals("MODIFIED")) {
            T version = OBJECTS.convertValue(event.get("object"), type);
            if (isEnough.test(version)) {
              return version;
            }
          }
        }
        requireSuccess(process, "get");
      } catch (IOException e) {
        throw new HaltException("cannot follow " + object + ": " + e.getMessage());
      } finally {
        process.destroy();
      }
    }
  }

  Process start(String... arguments) {
    try {
      return new ProcessBuilder(Stream.concat(command.stream(), Stream.of(arguments)).toList())
          .redirectError(ProcessBuilder.Redirect.INHERIT)
          .start();
    } catch (IOException e) {
      throw new HaltException("cannot run kubectl; is it installed and on the PATH?");
    }
  }

  private String run(String input, String... arguments) {
    Process process = start(arguments);
    try {
      try (OutputStream stdin = process.getOutputStream()) {
        stdin.write(input.getBytes(UTF_8));
      }
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      requireSuccess(process, arguments[0]);
      return output;
    } catch (IOException e) {
      throw new HaltException("cannot talk to kubectl: " + e.getMessage());
    }
  }

  private static void requireSuccess(Process process, String verb) {
    if (process.onExit().join().exitValue() != 0) {
      throw new HaltException("'kubectl " + verb + "' failed, for the reason above");
    }
  }
}
