package io.aloha.chaos.install;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.engine.TestTag;
import org.junit.platform.launcher.tagexpression.TagExpression;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;

/**
 * Whatever tags a test has, exactly one step of {@code .ci/run --all} runs it. This reads the steps
 * from that script, and their tag expressions from the root pom.
 */
class TestTiersTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final List<String> TAGS = List.of("slow", "long", "programs", "kubernetes");
  private static final String PLAIN_BUILD = "mvn -B clean verify";
  private static final Pattern STEP =
      Pattern.compile("(?m)^(?:" + PLAIN_BUILD + "$|suite ([a-z,]+))");
  private static final Pattern PROPERTY = Pattern.compile("\\$\\{(.+?)}");

  static Stream<Set<String>> everyCombinationOfTags() {
    return IntStream.range(0, 1 << TAGS.size())
        .mapToObj(
            bits ->
                TAGS.stream()
                    .filter(tag -> (bits >> TAGS.indexOf(tag) & 1) == 1)
                    .collect(Collectors.toSet()));
  }

  @ParameterizedTest
  @MethodSource("everyCombinationOfTags")
  void exactlyOneStepRunsATestAndThatStepHasWhatTheTestNeeds(Set<String> tags) throws Exception {
    for (String property : List.of("unit.tags", "it.tags")) {
      List<List<String>> running = new ArrayList<>();
      for (List<String> profiles : profilesOfEachStep()) {
        if (expression(property, profiles).evaluate(tags.stream().map(TestTag::create).toList())) {
          running.add(profiles);
        }
      }
      assertThat(running).as("the steps whose %s match %s", property, tags).hasSize(1);

      List<String> profiles = running.get(0);
      assertThat(profiles.isEmpty()).as("runs in mvn verify").isEqualTo(tags.isEmpty());
      assertThat(profiles.contains("long")).isEqualTo(tags.contains("long"));
      assertThat(profiles.contains("kubernetes")).isEqualTo(tags.contains("kubernetes"));
    }
  }

  private static List<List<String>> profilesOfEachStep() throws IOException {
    return STEP.matcher(Files.readString(ROOT.resolve(".ci/run")))
        .results()
        .map(step -> step.group(1) == null ? List.<String>of() : List.of(step.group(1).split(",")))
        .toList();
  }

  /** As in Maven, a profile's properties override those that come earlier in the pom. */
  private static TagExpression expression(String property, List<String> profiles)
      throws XPathExpressionException {
    String query =
        profiles.stream()
            .map(" | /*/*/*[*[local-name()='id']='%s']/*[local-name()='properties']/*"::formatted)
            .collect(Collectors.joining("", "/*/*[local-name()='properties']/*", ""));
    XPath xpath = XPathFactory.newInstance().newXPath();
    InputSource pom = new InputSource(ROOT.resolve("pom.xml").toUri().toString());
    Map<String, String> properties = new HashMap<>();
    for (Node node : xpath.evaluateExpression(query, pom, XPathNodes.class)) {
      properties.put(node.getLocalName(), node.getTextContent());
    }
    String text =
        PROPERTY.matcher(properties.get(property)).replaceAll(use -> properties.get(use.group(1)));
    return TagExpression.parseFrom(text).tagExpressionOrThrow(IllegalArgumentException::new);
  }
}
