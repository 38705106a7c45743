package io.aloha.engine.transcript;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Decides whether a reply is one that a transcript expects. */
public interface ReplyPattern {
  /** May add to the variables, which last for one scenario. */
  boolean matches(WireReply reply, Map<String, String> variables);

  static ReplyPattern any() {
    return (reply, variables) -> reply.type() != WireType.CLOSED && !reply.isError();
  }

  static ReplyPattern scalar(WireType type, Predicate<String> text) {
    return (reply, variables) -> reply.type() == type && text.test(reply.text());
  }

  /** Takes the value of an integer or a string the first time, and demands the same after that. */
  static ReplyPattern variable(String name) {
    return (reply, variables) ->
        (reply.type() == WireType.INTEGER || reply.type() == WireType.BULK)
            && variables.computeIfAbsent(name, unused -> reply.text()).equals(reply.text());
  }

  static ReplyPattern collection(WireType type, List<ReplyPattern> elements, boolean allowsMore) {
    return (reply, variables) ->
        reply.type() == type
            && (allowsMore
                ? reply.elements().size() >= elements.size()
                : reply.elements().size() == elements.size())
            && IntStream.range(0, elements.size())
                .allMatch(i -> elements.get(i).matches(reply.elements().get(i), variables));
  }

  /** Each pattern takes the first element that it matches and no earlier pattern took. */
  static ReplyPattern unordered(List<ReplyPattern> elements, boolean allowsMore) {
    return (reply, variables) -> {
      List<WireReply> left = new ArrayList<>(reply.elements());
      for (ReplyPattern element : elements) {
        WireReply found =
            left.stream().filter(next -> element.matches(next, variables)).findFirst().orElse(null);
        if (!left.remove(found)) {
          return false;
        }
      }
      return reply.type() == WireType.ARRAY && (allowsMore || left.isEmpty());
    };
  }
}
