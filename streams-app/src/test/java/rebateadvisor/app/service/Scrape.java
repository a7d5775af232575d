package rebateadvisor.app.service;

import static rebateadvisor.app.deploy.DeployFiles.found;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One answer of /metrics, held against PromQL. */
record Scrape(String text) {
  /** Prometheus adds these itself, with the metric {@code up}. */
  private static final Set<String> TARGET_LABELS = Set.of("job", "instance");

  private static final Pattern GROUPING = Pattern.compile("\\b(?:by|on) \\((.*?)\\)");
  private static final Pattern SELECTOR =
      Pattern.compile("\\b(?!(?:or|and|unless|up)\\b)([a-z_]\\w*+)(?! *\\()(?:\\{(.*?)})?");
  private static final Pattern MATCHER = Pattern.compile("(\\w+)=~?\"(.*?)\"");

  /** The metrics, labels and label values that the query needs and the service does not export. */
  List<String> lacks(String query) {
    List<String> needed = new ArrayList<>();
    String bare = GROUPING.matcher(query).replaceAll("").replaceAll("up\\{.*?}", "");
    for (MatchResult selector : SELECTOR.matcher(bare).results().toList()) {
      String metric = selector.group(1);
      needed.add(metric + "[{ ]");
      found(GROUPING.pattern(), query).stream()
          .flatMap(labels -> Pattern.compile(", *").splitAsStream(labels))
          .filter(label -> !TARGET_LABELS.contains(label))
          .forEach(label -> needed.add(series(metric, label, ".*")));
      MATCHER
          .matcher(String.valueOf(selector.group(2)))
          .results()
          .filter(matcher -> !TARGET_LABELS.contains(matcher.group(1)))
          .forEach(
              matcher ->
                  Pattern.compile("\\|")
                      .splitAsStream(matcher.group(2))
                      .forEach(value -> needed.add(series(metric, matcher.group(1), value))));
    }
    return needed.stream().filter(line -> found("(?m)^(" + line + ")", text).isEmpty()).toList();
  }

  private static String series(String metric, String label, String value) {
    return metric + "\\{.*\\b" + label + "=\"" + value + "\"";
  }
}
