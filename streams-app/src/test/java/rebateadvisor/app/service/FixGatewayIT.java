package rebateadvisor.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.deploy.DeployFiles;
import rebateadvisor.app.deploy.Promtool;
import rebateadvisor.app.input.InputLines;
import rebateadvisor.app.kafka.Topics;

class FixGatewayIT extends GatewayTest {
  private static final String STORE_PASSWORD = "store-secret-1";
  private static final String ORDER = "1=MM1|55=CALL|54=1|37=O1|20=0|44=5.05|";

  @Test
  void acceptsFix42OverTlsAndWithdrawsQuotesWhileTheSessionIsLost() throws Exception {
    Path store = keyStore();
    int port = freePort();
    ServeProcess gateway =
        startGateway(
            "FIX.4.2",
            "ConnectionType=acceptor\nSocketAcceptPort=%d\nSocketUseSSL=Y\nSocketKeyStore=%s\nSocketKeyStorePassword=%s\nLogonPassword=right-secret"
                .formatted(port, store, STORE_PASSWORD),
            "-Dorg.slf4j.simpleLogger.log.rebateadvisor=debug");
    TopicReader sessions = read(Topics.FIX_SESSIONS);
    TopicReader alerts = read(Topics.ALERTS);
    assertThat(
            teardown
                .add(new FixVenue("FIX.4.4"))
                .logOn(connect(store, port), "554=stranger-secret"))
        .isFalse();
    FixVenue venue = teardown.add(new FixVenue("FIX.4.2"));

    assertThat(venue.logOn(connect(store, port), "95=12|96=right-secret")).isTrue();

    venue.report("8", ORDER + "17=E1|150=0|39=0|151=5");
    venue.nowMillis += 1000;
    venue.report("8", "1=MM1|55=CALL|54=1|37=O2|17=E2|150=0|39=0|151=5|44=cheap|554=stray-secret");
    awaitCommitted(venue, sessions);
    venue.close();
    alerts.awaitAny(has("/kind", "fix_session_lost"));
    assertThat(events()).containsExactly("maker_quote 00 5", "maker_quote 01 0");
    assertThat(gateway.get("/metrics"))
        .contains("rebate_alerts_active{kind=\"fix_session_lost\"} 1.0");

    venue.nowMillis += 1000;
    venue.report("8", ORDER + "17=E3|150=1|39=1|151=3|31=5.05|32=2");
    long fill = venue.nextOut() - 1;
    assertThat(
            teardown
                .add(new FixVenue("FIX.4.2"))
                .logOn(connect(store, port), "141=Y|95=12|96=wrong-secret"))
        .isFalse();
    await()
        .atMost(TopicReader.PATIENCE)
        .until(() -> DeployFiles.found("(Disconnecting: )", gateway.logged()).size() >= 2);
    assertThat(venue.logOn(connect(store, port), "95=12|96=right-secret")).isTrue();
    awaitCommitted(venue, sessions);
    venue.repeat(fill);
    awaitCommitted(venue, sessions);
    alerts.awaitAny(has("/state", "cleared"));
    String metrics = gateway.get("/metrics");
    assertThat(gateway.get("/ready")).isEqualTo("ready\n");
    gateway.process().destroy();
    venue.until(() -> !gateway.process().isAlive());

    assertThat(gateway.process().exitValue()).isZero();
    assertThat(events())
        .containsExactly(
            "maker_quote 00 5",
            "maker_quote 01 0",
            "maker_quote 01 5",
            "maker_quote 02 3",
            "fill 02 2",
            "maker_quote 02 0");
    assertThat(read(Topics.REJECTS).records())
        .singleElement()
        .satisfies(
            reject -> {
              assertThat(new String(reject.headers().lastHeader("detail").value(), UTF_8))
                  .isEqualTo("tag 44 must be a number, 0 or more, but is \"cheap\"");
              assertThat(new String(reject.value(), UTF_8))
                  .contains("37=O2")
                  .doesNotContain("secret");
            });
    assertThat(gateway.logged())
        .contains("35=A", "left without a session")
        .doesNotContain("secret");
    assertThat(
            DeployFiles.found(
                "(?m)^- `(rebate_fix_\\w+)", DeployFiles.page("reference/metrics.md")))
        .containsExactlyInAnyOrderElementsOf(
            DeployFiles.found("# TYPE (rebate_fix_\\w++)(?<!_max)", metrics));
    assertThat(DeployFiles.gatewayQueries())
        .isNotEmpty()
        .flatMap(new Scrape(metrics)::lacks)
        .isEmpty();
    Promtool.passes(metrics, "check", "metrics");
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource({"127.0.0.1, Y, false", "127.0.0.1, N, true", "localhost, Y, true"})
  void connectsOnlyToAHostThatTheCertificateNames(String host, String check, boolean connects)
      throws Exception {
    Path store = keyStore();
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    char[] password = STORE_PASSWORD.toCharArray();
    keys.init(KeyStore.getInstance(store.toFile(), password), password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    ServerSocket server =
        teardown.add(
            context
                .getServerSocketFactory()
                .createServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    server.setSoTimeout((int) TopicReader.PATIENCE.toMillis());
    ServeProcess gateway =
        startGateway(
            "FIX.4.2",
            "ConnectionType=initiator\nSocketConnectHost=%s\nSocketConnectPort=%d\nCheckHostName=%s\nSocketUseSSL=Y\nSocketTrustStore=%s\nSocketTrustStorePassword=%s"
                .formatted(host, server.getLocalPort(), check, store, STORE_PASSWORD));
    SSLSocket socket = teardown.add((SSLSocket) server.accept());
    socket.setSoTimeout((int) TopicReader.PATIENCE.toMillis());

    if (connects) {
      socket.startHandshake();
      assertThat(socket.getInputStream().readNBytes(9)).asString(UTF_8).isEqualTo("8=FIX.4.2");
    } else {
      assertThatThrownBy(socket::startHandshake).isInstanceOf(IOException.class);
      await().atMost(TopicReader.PATIENCE).until(() -> gateway.logged().contains("CheckHostName"));
    }
  }

  @Test
  void readsWrappedMessagesEndsAnOrderOnTimeAndSaysWhenItUnderstandsLittle() throws Exception {
    int port = freePort();
    ServeProcess gateway =
        startGateway(
            "FIX.4.2", "ConnectionType=acceptor\nBundleEvents=100\nSocketAcceptPort=" + port);
    FixVenue venue = teardown.add(new FixVenue("FIX.4.2"));
    assertThat(venue.logOn(new Socket(InetAddress.getLoopbackAddress(), port), "383=4096"))
        .isTrue();
    String data =
        ("<RTRF>35=8|"
                + ORDER
                + "17=E1|150=0|39=0|151=5|60=20231023-13:30:00|126=20231023-13:30:01|</RTRF>")
            .replace('|', '\u0001');
    venue.report("n", "212=" + data.length() + "|213=" + data);
    await()
        .pollInSameThread()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () -> assertThat(events()).containsExactly("maker_quote 00 5", "maker_quote 01 0"));

    IntStream.range(0, 5).forEach(each -> venue.report("U7", "1=MM1"));
    TopicReader alerts = read(Topics.ALERTS);
    alerts.awaitAny(has("/kind", "fix_not_understood"));
    assertThat(gateway.get("/metrics"))
        .contains("rebate_alerts_active{kind=\"fix_not_understood\"} 1.0");
    IntStream.range(0, 50)
        .forEach(each -> venue.report("8", ORDER + "150=0|39=0|151=5|17=F" + each));
    alerts.awaitAny(has("/state", "cleared"));
    awaitCommitted(venue, read(Topics.FIX_SESSIONS));
    assertThat(read(Topics.MAKERS).records())
        .allMatch(record -> record.key() == null)
        .flatMap(record -> InputLines.of(record.value()))
        .hasSize(52);
  }

  /** Each as its type, second and size. */
  private List<String> events() {
    return read(Topics.MAKERS).values().stream()
        .map(
            event ->
                event.get("type").asText()
                    + " "
                    + event.get("ts").asText().substring(17, 19)
                    + " "
                    + event.path("bid_size").asText(event.path("size").asText()))
        .toList();
  }

  private static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  private Path keyStore() throws Exception {
    Path store = directory.resolve("gateway.jks");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process made =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-storetype",
                "JKS",
                "-keystore",
                store.toString(),
                "-storepass",
                STORE_PASSWORD,
                "-keypass",
                STORE_PASSWORD)
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("keytool.log").toFile())
            .start();
    assertThat(made.waitFor()).isZero();
    return store;
  }

  private static Socket connect(Path store, int port) throws Exception {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray()));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    SSLSocket socket =
        (SSLSocket) context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout((int) TopicReader.PATIENCE.toMillis());
    socket.startHandshake();
    return socket;
  }

  @Test
  @Tag("slow")
  void theServiceEndsTheQuotesOfAGatewayThatStaysDead() throws Exception {
    teardown.add(
        RunningService.start(
            kafka,
            "models: {mode: pinned}",
            Fixtures.tables(Fixtures.MODEL, directory.resolve("spy"))));
    int port = freePort();
    ServeProcess gateway =
        startGateway("FIX.4.2", "ConnectionType=acceptor\nSocketAcceptPort=" + port);
    FixVenue venue = teardown.add(new FixVenue("FIX.4.2"));
    assertThat(venue.logOn(new Socket(InetAddress.getLoopbackAddress(), port), "383=4096"))
        .isTrue();
    venue.report("8", ORDER + "17=E1|150=0|39=0|151=5");
    awaitCommitted(venue, read(Topics.FIX_SESSIONS));

    gateway.kill();

    read(Topics.ALERTS).awaitAny(has("/kind", "fix_session_lost"));
    await()
        .pollInSameThread()
        .atMost(TopicReader.PATIENCE)
        .untilAsserted(
            () -> assertThat(events()).containsExactly("maker_quote 00 5", "maker_quote 00 0"));
  }
}
