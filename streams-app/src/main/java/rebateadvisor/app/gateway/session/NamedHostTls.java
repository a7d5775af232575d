package rebateadvisor.app.gateway.session;

import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import javax.net.ssl.SSLContext;
import org.apache.mina.core.filterchain.IoFilterChain;
import org.apache.mina.core.filterchain.IoFilterChainBuilder;
import org.apache.mina.filter.ssl.SslFilter;
import quickfix.ConfigError;
import quickfix.Initiator;
import quickfix.SessionID;
import quickfix.SessionSettings;
import quickfix.mina.ssl.SSLConfig;
import quickfix.mina.ssl.SSLContextFactory;
import quickfix.mina.ssl.SSLSupport;

/**
 * TLS for one session's connections, in which the JDK checks that the certificate names the host.
 * It takes the place of QuickFIX/J's own, which accepts any certificate of a trusted authority.
 */
final class NamedHostTls implements IoFilterChainBuilder {
  private final SslFilter filter;
  private final Set<String> hosts = new HashSet<>();

  /** Turns QuickFIX/J's TLS off in the settings. */
  NamedHostTls(SessionSettings settings, SessionID id)
      throws ConfigError, GeneralSecurityException {
    SSLConfig config = SSLSupport.getSslConfig(settings, id);
    SSLContext context = SSLContextFactory.getInstance(config);
    filter = new SslFilter(context);
    filter.setUseClientMode(true);
    filter.setEndpointIdentificationAlgorithm("HTTPS");
    filter.setEnabledCipherSuites(
        Objects.requireNonNullElse(
            config.getEnabledCipherSuites(), SSLSupport.getDefaultCipherSuites(context)));
    filter.setEnabledProtocols(
        Objects.requireNonNullElse(
            config.getEnabledProtocols(), context.getDefaultSSLParameters().getProtocols()));
    Properties all = settings.getSessionProperties(id, true);
    all.stringPropertyNames().stream()
        .filter(key -> key.startsWith(Initiator.SETTING_SOCKET_CONNECT_HOST))
        .forEach(key -> hosts.add(all.getProperty(key).strip()));
    settings.setString(id, SSLSupport.SETTING_USE_SSL, "N");
  }

  @Override
  public void buildFilterChain(IoFilterChain chain) {
    InetSocketAddress remote = (InetSocketAddress) chain.getSession().getRemoteAddress();
    // Never a name that the address resolves to, which its owner could choose.
    String host =
        hosts.contains(remote.getHostString())
            ? remote.getHostString()
            : remote.getAddress().getHostAddress();
    chain
        .getSession()
        .setAttribute(
            SslFilter.PEER_ADDRESS, InetSocketAddress.createUnresolved(host, remote.getPort()));
    chain.addFirst(SSLSupport.FILTER_NAME, filter);
  }
}
