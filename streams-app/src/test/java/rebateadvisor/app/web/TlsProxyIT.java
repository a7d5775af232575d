package rebateadvisor.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import rebateadvisor.app.Programs;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.cli.Cli;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.service.Teardown;

/**
 * A firm's stream through nginx, with the config in deploy/, to two instances that share the
 * tokens' file.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TlsProxyIT {
  @TempDir Path directory;
  private final Teardown teardown = new Teardown();

  @AfterEach
  void stop() {
    teardown.close();
  }

  @Test
  void adviceIsNotHeldBackAndARevocationEndsItOnBothInstances() throws Exception {
    Path config =
        Files.writeString(
            directory.resolve("service.yaml"),
            "http: {firm_tokens: '%s'}".formatted(directory.resolve("tokens.json")));
    String token = Caller.issue(config, "--maker=MM1");
    List<Site> sites = new ArrayList<>();
    for (int instance = 0; instance < 2; instance++) {
      sites.add(
          teardown.add(
              new Site(
                  HttpAccess.of("127.0.0.1", 0, Caller.OPERATORS_TOKEN),
                  ServiceConfig.read(config),
                  Site::noCluster)));
      sites.get(instance).view.advice().setCaughtUp(true);
    }
    String origin = startProxy(sites);
    HttpClient client =
        HttpClient.newBuilder()
            .sslContext(trusting(directory.resolve("cert.pem")))
            .version(HttpClient.Version.HTTP_1_1)
            .build();
    HttpRequest signIn =
        HttpRequest.newBuilder(URI.create(origin + "/api/session"))
            .headers("Origin", origin, "Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString("{\"token\": \"%s\"}".formatted(token)))
            .build();
    String cookie =
        await()
            .atMost(TopicReader.PATIENCE)
            .ignoreExceptions()
            .until(
                () ->
                    client
                        .send(signIn, HttpResponse.BodyHandlers.discarding())
                        .headers()
                        .firstValue("Set-Cookie")
                        .orElseThrow(),
                any -> true);
    assertThat(cookie).contains("Secure");

    List<EventReader> streams = new ArrayList<>();
    for (int opened = 0; opened < 2; opened++) {
      HttpRequest open =
          HttpRequest.newBuilder(URI.create(origin + "/api/firm/advice"))
              .header("Cookie", cookie.substring(0, cookie.indexOf(';')))
              .build();
      streams.add(
          teardown.add(
              new EventReader(
                  client.send(open, HttpResponse.BodyHandlers.ofInputStream()).body())));
      assertThat(streams.get(opened).current()).isEmpty();
    }
    for (Site site : sites) {
      site.view
          .advice()
          .accept(
              "MM1|X",
              "{\"maker\":\"MM1\",\"symbol\":\"X\",\"book\":\"B\",\"status\":\"ok\",\"port\":%s}"
                  .formatted(site.server.port())
                  .getBytes(UTF_8));
    }
    assertThat(
            List.of(
                streams.get(0).next("advice").get("port").asInt(),
                streams.get(1).next("advice").get("port").asInt()))
        .doesNotHaveDuplicates();

    Cli.run("tokens", "revoke", "--maker=MM1", "--config=" + config);
    for (EventReader stream : streams) {
      assertThat(stream.next("end").get("error").asText()).contains("revoked");
    }
  }

  private String startProxy(List<Site> sites) throws Exception {
    String nginx = Programs.find("nginx").toString();
    assertThat(
            new ProcessBuilder(
                    Programs.find("openssl").toString(),
                    "req",
                    "-x509",
                    "-newkey",
                    "rsa:2048",
                    "-nodes",
                    "-subj",
                    "/CN=test",
                    "-addext",
                    "subjectAltName=IP:127.0.0.1",
                    "-keyout",
                    "key.pem",
                    "-out",
                    "cert.pem")
                .directory(directory.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor())
        .isZero();
    String address = "127.0.0.1:" + Programs.freePort();
    String example =
        Files.readString(Path.of("../deploy/nginx/rebate-advisor.conf"))
            .replace(
                "server 127.0.0.1:8080;",
                sites.stream()
                    .map(site -> "server 127.0.0.1:" + site.server.port() + ";")
                    .collect(Collectors.joining()))
            .replace("127.0.0.1:8443", address)
            .replace("/etc/rebate/tls", directory.toString());
    String scratch =
        Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
            .map(kind -> kind + "_temp_path " + kind + ";")
            .collect(Collectors.joining());
    Path file =
        Files.writeString(
            directory.resolve("nginx.conf"),
            "daemon off; master_process off; pid pid; events {} http { access_log off; %s\n%s }"
                .formatted(scratch, example));
    Process proxy =
        new ProcessBuilder(nginx, "-p", directory.toString(), "-e", "stderr", "-c", file.toString())
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("log").toFile())
            .start();
    teardown.add(() -> proxy.destroyForcibly().waitFor());
    return "https://" + address;
  }

  private static SSLContext trusting(Path certificate) throws Exception {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    store.setCertificateEntry(
        "proxy",
        CertificateFactory.getInstance("X.509")
            .generateCertificate(new ByteArrayInputStream(Files.readAllBytes(certificate))));
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }
}
