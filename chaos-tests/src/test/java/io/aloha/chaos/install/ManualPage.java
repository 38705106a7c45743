package io.aloha.chaos.install;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** A page of the manual: its links, the anchors of its headings, and its shell commands. */
public final class ManualPage {
  final List<String> links = new ArrayList<>();
  final List<String> anchors = new ArrayList<>();

  /** Without their comments, by the anchor of the heading above them. */
  final Map<String, List<String>> commands = new TreeMap<>();

  ManualPage(Path file) {
    try {
      read(Parser.builder().build().parse(Files.readString(file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ManualPage readme() {
    return new ManualPage(UnpackedRelease.ROOT.resolve("README.md"));
  }

  public List<String> commandsUnder(String anchor) {
    return commands.getOrDefault(anchor, List.of());
  }

  private void read(Node node) {
    if (node instanceof Link link) {
      links.add(link.getDestination());
    } else if (node instanceof Image image) {
      links.add(image.getDestination());
    } else if (node instanceof Heading) {
      addAnchor(text(node));
    } else if (node instanceof FencedCodeBlock block && "sh".equals(block.getInfo())) {
      block
          .getLiteral()
          .lines()
          .map(line -> line.replaceFirst("(^|\\s+)#.*", ""))
          .filter(line -> !line.isBlank())
          .forEach(
              commands.computeIfAbsent(anchors.get(anchors.size() - 1), none -> new ArrayList<>())
                  ::add);
    }
    for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
      read(child);
    }
  }

  /** As GitHub makes them. */
  private void addAnchor(String heading) {
    String plain =
        heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}_ -]", "").replace(' ', '-');
    String anchor = plain;
    for (int repeat = 1; anchors.contains(anchor); repeat++) {
      anchor = plain + "-" + repeat;
    }
    anchors.add(anchor);
  }

  private static String text(Node node) {
    if (node instanceof Text words) {
      return words.getLiteral();
    }
    if (node instanceof Code code) {
      return code.getLiteral();
    }
    StringBuilder text = new StringBuilder();
    for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
      text.append(text(child));
    }
    return text.toString();
  }
}
