package rebateadvisor.app.security;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;

/** Kafka's authorizer, noting its answers. The broker makes it by name, hence the static sets. */
public final class RecordingAuthorizer extends StandardAuthorizer {
  static final Set<Grant> ALLOWED = ConcurrentHashMap.newKeySet();
  static final Set<Grant> DENIED = ConcurrentHashMap.newKeySet();

  @Override
  public List<AuthorizationResult> authorize(
      AuthorizableRequestContext request, List<Action> actions) {
    List<AuthorizationResult> results = super.authorize(request, actions);
    for (int i = 0; i < actions.size(); i++) {
      Action action = actions.get(i);
      // The others are the broker's own questions, such as which topics to list.
      if (action.logIfDenied()) {
        (results.get(i) == AuthorizationResult.ALLOWED ? ALLOWED : DENIED)
            .add(
                new Grant(
                    request.principal().getName(),
                    action.resourcePattern().resourceType(),
                    action.resourcePattern().name(),
                    action.operation()));
      }
    }
    return results;
  }
}
