package io.aloha.tools.plugin;

import java.util.ArrayList;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Answers kubectl's request to complete the last word of a {@code kubectl aloha} command. */
public final class PluginCompletion {
  /** kubectl's directives: let the shell offer files, or do not. */
  private static final String FILES = ":0";

  private static final String NO_FILES = ":4";

  private PluginCompletion() {}

  public static void main(String[] arguments) {
    String[] words = arguments.length == 0 ? new String[] {""} : arguments;
    int last = words.length - 1;
    List<CharSequence> endings = new ArrayList<>();
    AutoComplete.complete(
        new CommandLine(KubectlPlugin.class).setExpandAtFiles(false).getCommandSpec(),
        words,
        last,
        words[last].length(),
        String.join(" ", words).length(),
        endings);
    endings.forEach(ending -> System.out.println(words[last] + ending));
    System.out.println(endings.isEmpty() ? FILES : NO_FILES);
  }
}
