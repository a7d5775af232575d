package rebateadvisor.app.alert.topic;

import rebateadvisor.app.alert.Alert;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.Topics;

/** {@code rebate.alerts}, with its type. */
public final class AlertTopic {
  public static final Topic<Alert> ALERTS = Topic.json(Topics.ALERTS, Alert::key, Alert.FORMAT);

  private AlertTopic() {}
}
