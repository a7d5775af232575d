package rebateadvisor.app.gateway.session;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import quickfix.ConfigError;
import quickfix.Connector;
import quickfix.DefaultMessageFactory;
import quickfix.DefaultSessionFactory;
import quickfix.RuntimeError;
import quickfix.Session;
import quickfix.SessionFactory;
import quickfix.SessionID;
import quickfix.SessionSettings;
import quickfix.ThreadedSocketAcceptor;
import quickfix.ThreadedSocketInitiator;
import rebateadvisor.app.alert.AlertMetrics;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.Topics;

/**
 * The sessions of a session file, connected to their venue and to Kafka. Its owner calls {@link
 * #commit} every few milliseconds.
 */
public final class FixGateway implements AutoCloseable {
  private final Map<SessionID, GatewaySession> sessions = new ConcurrentHashMap<>();
  private final List<SessionJournal> journals = new ArrayList<>();
  private final List<Connector> connectors = new ArrayList<>();

  private FixGateway() {}

  public static FixGateway start(
      SessionFile file, Cluster cluster, int partitions, MeterRegistry registry) {
    Topics.ensure(
        cluster,
        List.of(Topics.MAKERS, Topics.REJECTS, Topics.ALERTS, Topics.FIX_SESSIONS),
        partitions);
    FixGateway gateway = new FixGateway();
    try {
      gateway.restore(file, cluster, registry);
      gateway.connect(file);
      return gateway;
    } catch (RuntimeException e) {
      gateway.connectors.forEach(connector -> connector.stop(true));
      gateway.journals.forEach(SessionJournal::close);
      throw e;
    }
  }

  private void restore(SessionFile file, Cluster cluster, MeterRegistry registry) {
    AlertMetrics alerts = new AlertMetrics(registry);
    for (SessionTerms terms : file.sessions()) {
      SessionJournal journal = new SessionJournal(cluster, terms.name(), terms.bundleEvents());
      journals.add(journal);
      SessionMetrics metrics = new SessionMetrics(registry, alerts, terms.name());
      GatewaySession session = new GatewaySession(terms, journal, file.secrets(), metrics);
      metrics.watch(session);
      session.commit();
      sessions.put(terms.id(), session);
    }
  }

  private void connect(SessionFile file) {
    Function<SessionID, GatewaySession> byId = id -> requireNonNull(sessions.get(id));
    SessionFactory factory =
        new DefaultSessionFactory(
            new SessionCallbacks(byId),
            id -> new SequenceStore(byId.apply(id)),
            id -> new SessionLog(id.toString(), file.secrets(), byId.apply(id)::screen),
            new DefaultMessageFactory());
    try {
      if (file.sessions().stream().anyMatch(SessionTerms::acceptor)) {
        ThreadedSocketAcceptor acceptor = new ThreadedSocketAcceptor(factory, file.settings());
        acceptor.setIoFilterChainBuilder(chain -> chain.addLast("strangers", new StrangerFilter()));
        acceptor.start();
        connectors.add(acceptor);
      }
      for (SessionTerms terms : file.sessions()) {
        if (!terms.acceptor()) {
          SessionSettings own = file.settings(terms.id());
          NamedHostTls tls = terms.checksHostName() ? new NamedHostTls(own, terms.id()) : null;
          ThreadedSocketInitiator initiator = new ThreadedSocketInitiator(factory, own);
          initiator.setIoFilterChainBuilder(tls);
          initiator.start();
          connectors.add(initiator);
        }
      }
    } catch (ConfigError | GeneralSecurityException | RuntimeError e) {
      throw file.refusal(e);
    }
  }

  /** Writes what has come since the last call. If it throws, the gateway must be closed. */
  public void commit() {
    sessions.forEach(
        (id, session) -> {
          Session engine = Session.lookupSession(id);
          session.watch(engine == null || engine.isSessionTime());
          session.commit();
        });
  }

  /** Empty while every session is in sequence and Kafka takes its commits. */
  public Optional<String> notReadyBecause() {
    if (sessions.values().stream().anyMatch(GatewaySession::waitsForKafka)) {
      return Optional.of("Kafka does not answer");
    }
    return sessions.values().stream()
        .filter(session -> !session.inSequence())
        .map(session -> session.terms().name())
        .sorted()
        .reduce((first, second) -> first + ", " + second)
        .map(names -> "no message is coming in sequence on " + names);
  }

  /** Logs out, and withdraws the makers' quotes. */
  @Override
  public void close() {
    try {
      connectors.forEach(Connector::stop);
      connectors.clear();
      for (GatewaySession session : sessions.values()) {
        session.loggedOut("the gateway was stopped");
        session.commit();
      }
    } finally {
      sessions.clear();
      journals.forEach(SessionJournal::close);
    }
  }
}
