package io.aloha.chaos.report;

import java.util.List;
import java.util.Locale;

/** Builds a page. Every argument is escaped, so only a template can hold markup. */
final class HtmlBuilder {
  private final StringBuilder out = new StringBuilder();

  /** Fills each {@code {}} of the template with the next argument. */
  HtmlBuilder add(String template, Object... arguments) {
    int from = 0;
    for (Object argument : arguments) {
      int hole = template.indexOf("{}", from);
      out.append(template, from, hole).append(escape(text(argument)));
      from = hole + 2;
    }
    out.append(template, from, template.length());
    return this;
  }

  /** Numbers are set to the right. */
  void table(List<String> headings, List<List<Object>> rows) {
    add("<div class=wide><table><tr>");
    for (int column = 0; column < headings.size(); column++) {
      boolean numeric = !rows.isEmpty() && rows.get(0).get(column) instanceof Number;
      add(numeric ? "<th class=n>{}</th>" : "<th>{}</th>", headings.get(column));
    }
    for (List<Object> row : rows) {
      add("</tr>\n<tr>");
      for (Object cell : row) {
        if (cell instanceof Number number) {
          add("<td class=n>{}</td>", grouped(number.doubleValue()));
        } else {
          add("<td>{}</td>", cell);
        }
      }
    }
    add("</tr></table></div>\n");
  }

  static String grouped(double number) {
    return String.format(Locale.ROOT, "%,d", Math.round(number));
  }

  static String clock(double seconds) {
    return String.format(Locale.ROOT, "%d:%02d", (long) seconds / 60, (long) seconds % 60);
  }

  @Override
  public String toString() {
    return out.toString();
  }

  private static String text(Object argument) {
    return argument instanceof Double number
        ? String.format(Locale.ROOT, "%.1f", number)
        : argument.toString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
