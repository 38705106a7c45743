package io.aloha.chaos.report;

import io.aloha.chaos.workload.RecordedRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The HTML report. It has no script, and loads nothing. */
public final class HtmlReport {
  private static final String STYLE =
      """
      :root { color-scheme: light dark; --faint: #8884; --soft: #777f8c }
      body { font: 15px/1.45 system-ui, sans-serif; max-width: 1100px; margin: 24px auto; padding: 0 16px }
      header { border-left: 8px solid #d1495b; background: #d1495b18; padding: 10px 18px }
      header.passed { border-color: #2a9d8f; background: #2a9d8f18 }
      h1 { margin: 0 } h2 { margin: 32px 0 6px } p { margin: 6px 0 }
      pre { background: #8881; padding: 10px; margin: 6px 0; white-space: pre-wrap; overflow-wrap: anywhere }
      code, pre { font: 13px/1.45 ui-monospace, monospace } code { overflow-wrap: anywhere }
      .wide { overflow-x: auto } table { border-collapse: collapse; margin: 8px 0; font-size: 14px }
      th, td { text-align: left; vertical-align: top; padding: 3px 18px 3px 0; border-bottom: 1px solid var(--faint) }
      .n { text-align: right; font-variant-numeric: tabular-nums }
      figure { margin: 14px 0 } figcaption span { margin-left: 10px; font-size: 13px; white-space: nowrap }
      figcaption i { display: inline-block; width: 14px; height: 3px; margin: 0 4px 4px 0 }
      svg text { font-size: 12px; fill: var(--soft) } svg .mark { fill: #b7791f }
      .grid { stroke: var(--faint) } .band { fill: #f6ad5538 } .band:hover { fill: #f6ad5590 }
      .line { fill: none; stroke-width: 1.4; stroke-linecap: round; stroke-linejoin: round; pointer-events: none }
      """;

  private final HtmlBuilder html = new HtmlBuilder();
  private final ChaosResult result;

  private HtmlReport(ChaosResult result) {
    this.result = result;
  }

  public static String of(
      ChaosResult result, List<RecordedRequest> operations, List<UsageSample> samples) {
    HtmlReport page = new HtmlReport(result);
    RunCharts charts = new RunCharts(operations, result.seconds());
    page.verdict();
    page.clients(charts);
    page.faults();
    page.resources(charts, samples);
    return page.html.add("</body></html>\n").toString();
  }

  private void verdict() {
    html.add("<!doctype html><html lang=en><head><meta charset=utf-8>")
        .add("<meta name=viewport content='width=device-width, initial-scale=1'>")
        .add("<title>{}: ALOHA chaos run</title>", result.verdict())
        .add("<style>" + STYLE + "</style></head><body>\n")
        .add(
            "<header class={}><h1>{}</h1>", result.passed() ? "passed" : "failed", result.verdict())
        .add(
            "<p>Time: {}. Faults: {}. Requests committed: {}. List transactions checked for strict serializability: {}.</p>",
            HtmlBuilder.clock(result.seconds()),
            result.episodes().size(),
            HtmlBuilder.grouped(
                (double) result.workloads().stream().mapToLong(RequestCounts::committed).sum()),
            HtmlBuilder.grouped(result.judged()))
        .add("<p>{}</p><p><code>{}</code></p></header>\n", result.target(), result.command());
    findings("Violations", result.violations());
    findings("Failures", result.failures());
    findings("Timing, which this run does not judge", result.remarks());
  }

  private void findings(String heading, List<String> findings) {
    if (!findings.isEmpty()) {
      html.add("<h2>{}</h2>", heading);
      findings.forEach(finding -> html.add("<pre>{}</pre>\n", finding));
    }
  }

  private void clients(RunCharts charts) {
    html.add(
        "<h2>Clients</h2><p>Each band is a fault, until the cluster was whole again. Point at one to see which.</p>");
    charts.throughput().draw(html, result.episodes());
    charts.latency().draw(html, result.episodes());
    table(
        List.of("Workload", "Committed", "Condition not met", "Refused", "Outcome unknown"),
        result.workloads(),
        row ->
            List.of(row.workload(), row.committed(), row.declined(), row.refused(), row.unknown()));
  }

  private void faults() {
    if (!result.episodes().isEmpty()) {
      html.add(
          "<h2>Pauses</h2><p>The longest time without a committed write, and the errors, on the front ends that a fault did not strike.</p>");
      table(
          List.of("Fault", "Times", "Median, ms", "Worst, ms", "Errors"),
          result.pauses(),
          row ->
              List.of(
                  row.fault(), row.times(), row.medianMillis(), row.worstMillis(), row.errors()));
      html.add("<h2>Faults</h2>");
      List<List<Object>> rows = new ArrayList<>();
      for (FaultEpisode episode : result.episodes()) {
        rows.add(
            List.of(
                rows.size() + 1,
                HtmlBuilder.clock(episode.startSeconds()),
                episode.fault(),
                episode.what(),
                episode.evidence().isEmpty() ? "None" : episode.evidence(),
                episode.pauseMillis(),
                episode.endSeconds() - episode.startSeconds()));
      }
      html.table(
          List.of(
              "#",
              "At",
              "Fault",
              "What was done",
              "Proof of effect",
              "Pause, ms",
              "Whole after, s"),
          rows);
    }
    if (!result.notRun().isEmpty()) {
      html.add("<h2>Not run</h2>");
      table(
          List.of("Fault", "Reason"),
          List.copyOf(result.notRun().entrySet()),
          row -> List.of(row.getKey(), row.getValue()));
    }
  }

  private void resources(RunCharts charts, List<UsageSample> samples) {
    html.add("<h2>Resources</h2>");
    if (result.levels().isEmpty()) {
      html.add(
          "<p>Whether they stay level is judged only in runs of {} minutes or more.</p>",
          ResourceTrend.LEAST_SECONDS / 60);
    } else {
      table(
          List.of(
              "Resource",
              "Verdict",
              "Node that rose most",
              "Peak in the first half",
              "Median in the last quarter",
              "Rise allowed"),
          result.levels(),
          row ->
              List.of(
                  row.resource(),
                  row.level() ? "level" : "NOT LEVEL",
                  row.node(),
                  row.early(),
                  row.late(),
                  row.slack()));
    }
    for (ResourceGauge gauge : ResourceGauge.values()) {
      charts.usage(gauge, samples).draw(html, result.episodes());
    }
  }

  private <T> void table(List<String> headings, List<T> rows, Function<T, List<Object>> cells) {
    html.table(headings, rows.stream().map(cells).toList());
  }
}
