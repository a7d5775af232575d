package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.state.Json;
import rebateadvisor.app.web.ServiceView;

/**
 * Keeps one Alertmanager told of the standing alerts, on a thread of its own. Every instance sends
 * them all, again and again, as Alertmanager expects: it drops the repeats, and forgets on a
 * restart.
 */
final class AlertNotifier {
  private static final Logger LOG = LoggerFactory.getLogger(AlertNotifier.class);
  private static final Duration REPEAT_EVERY = Duration.ofSeconds(10);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  /** Alertmanager resolves an alert by itself if no instance repeats it for this long. */
  private static final Duration LIFE = Duration.ofMinutes(5);

  private final HttpClient client =
      HttpClient.newBuilder().connectTimeout(TIMEOUT).version(HttpClient.Version.HTTP_1_1).build();
  private final URI alerts;
  private final String dashboard;
  private final ServiceView service;

  /** What it may take to be firing. */
  private final Map<String, Alert> told = new HashMap<>();

  private Instant lastTold = Instant.EPOCH;
  private volatile boolean failing;

  AlertNotifier(URI alertmanager, String dashboard, ServiceView service) {
    alerts = URI.create(alertmanager.toString().replaceFirst("/*$", "") + "/api/v2/alerts");
    this.dashboard = dashboard.replaceFirst("/*$", "/");
    this.service = service;
  }

  void tell() {
    Instant now = Instant.now();
    Map<String, Alert> standing = new HashMap<>();
    service.cluster().standingAlerts().forEach(alert -> standing.put(alert.key(), alert));
    if (!service.cluster().caughtUp()
        || (!failing
            && standing.keySet().equals(told.keySet())
            && now.isBefore(lastTold.plus(REPEAT_EVERY)))) {
      return;
    }
    // The first notification is to link to the case, which is opened a moment after its alert.
    standing
        .values()
        .removeIf(
            alert ->
                alert.evidence() != null
                    && !told.containsKey(alert.key())
                    && Instant.parse(alert.ts()).plus(TIMEOUT).isAfter(now)
                    && caseOf(alert).isEmpty());
    told.putAll(standing);
    List<Map<String, Object>> body =
        told.values().stream()
            .map(alert -> json(alert, standing.containsKey(alert.key()) ? now.plus(LIFE) : now))
            .toList();
    if (body.isEmpty() || post(Json.write(body))) {
      told.keySet().retainAll(standing.keySet());
      lastTold = now;
    }
  }

  private Optional<String> caseOf(Alert alert) {
    return service
        .cases()
        .latestOf(service.inForce().get().firmOf(alert.subject()).name())
        .filter(
            id ->
                service
                    .cases()
                    .find(id)
                    .flatMap(file -> Optional.ofNullable(file.alerts()))
                    .orElse(List.of())
                    .stream()
                    .anyMatch(kept -> kept.key().equals(alert.key())));
  }

  private Map<String, Object> json(Alert alert, Instant ends) {
    String link =
        dashboard
            + caseOf(alert)
                .map(id -> "#cases?id=" + id)
                .orElse("#alerts?book=" + URLEncoder.encode(alert.book(), UTF_8));
    Instant starts = Instant.parse(alert.ts());
    return Map.of(
        "labels",
            Map.of(
                "alertname",
                alert.kind().label(),
                "severity",
                alert.severity().label(),
                "team",
                alert.evidence() == null ? "operations" : "surveillance",
                "book",
                alert.book(),
                "subject",
                alert.subject()),
        "annotations", Map.of("summary", alert.message(), "link", link),
        "generatorURL", link,
        "startsAt", (starts.isAfter(ends) ? ends : starts).toString(),
        "endsAt", ends.toString());
  }

  private boolean post(byte[] body) {
    String trouble;
    try {
      int status =
          client
              .send(
                  HttpRequest.newBuilder(alerts)
                      .timeout(TIMEOUT)
                      .header("Content-Type", "application/json")
                      .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                      .build(),
                  HttpResponse.BodyHandlers.discarding())
              .statusCode();
      trouble = status == 200 ? null : "it answered " + status;
    } catch (IOException e) {
      trouble = e.toString();
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return false;
    }
    if (trouble != null && !failing) {
      LOG.warn("Cannot notify Alertmanager at {}, and will keep trying: {}", alerts, trouble);
    }
    failing = trouble != null;
    return !failing;
  }

  boolean isFailing() {
    return failing;
  }
}
