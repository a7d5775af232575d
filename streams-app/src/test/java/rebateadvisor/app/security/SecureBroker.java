package rebateadvisor.app.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AclBindingFilter;
import rebateadvisor.app.TopicReader;
import rebateadvisor.app.broker.EmbeddedKafka;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.kafka.Cluster;

/** A broker on 127.0.0.1 that asks for TLS and a login, and allows only the given grants. */
final class SecureBroker implements AutoCloseable {
  /** Every password has this in it. */
  static final String SECRET = "s3cr3t";

  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  private final Path directory;
  private final Path certificate;
  private final EmbeddedKafka kafka;

  SecureBroker(Path directory, List<Grant> grants) throws Exception {
    this.directory = directory;
    Path keys = directory.resolve("broker.p12");
    certificate = Files.writeString(directory.resolve("broker.pem"), makeCertificate(keys));
    String users =
        Stream.concat(Stream.of("admin"), grants.stream().map(Grant::user))
            .distinct()
            .map(user -> " user_" + user + "=\"" + password(user) + "\"")
            .collect(Collectors.joining());
    kafka =
        EmbeddedKafka.start(
            0,
            directory.resolve("kafka"),
            Map.ofEntries(
                // PLAINTEXT is only the name of the embedded broker's listener.
                Map.entry(
                    "listener.security.protocol.map", "PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT"),
                Map.entry("inter.broker.listener.name", "PLAINTEXT"),
                Map.entry("sasl.enabled.mechanisms", "PLAIN"),
                Map.entry("sasl.mechanism.inter.broker.protocol", "PLAIN"),
                Map.entry(
                    "listener.name.plaintext.plain.sasl.jaas.config",
                    LOGIN
                        + " username=\"admin\" password=\""
                        + password("admin")
                        + "\""
                        + users
                        + ";"),
                Map.entry("ssl.keystore.type", "PKCS12"),
                Map.entry("ssl.keystore.location", keys.toString()),
                Map.entry("ssl.keystore.password", SECRET),
                Map.entry("ssl.truststore.type", "PEM"),
                Map.entry("ssl.truststore.location", certificate.toString()),
                Map.entry("authorizer.class.name", RecordingAuthorizer.class.getName()),
                Map.entry("super.users", "User:admin;User:ANONYMOUS")));
    try (Admin admin = cluster("admin").admin()) {
      admin.createAcls(grants.stream().map(Grant::binding).toList()).all().get();
      await()
          .atMost(TopicReader.PATIENCE)
          .until(
              () ->
                  admin.describeAcls(AclBindingFilter.ANY).values().get().size() == grants.size());
    }
  }

  static String password(String user) {
    return user + " " + SECRET;
  }

  String bootstrap() {
    return kafka.bootstrap();
  }

  /** The text of a config file, which ends inside its kafka mapping. */
  String config(String user, String password) {
    return """
    partitions: 1
    kafka:
      security.protocol: SASL_SSL
      sasl.mechanism: PLAIN
      sasl.jaas.config: %s username="%s" password="%s";
      ssl.truststore.type: PEM
      ssl.truststore.location: %s
    """
        .formatted(LOGIN, user, password, certificate);
  }

  /** A config file that takes the user's password from another file. */
  Path configFile(String user) throws IOException {
    Path secret = Files.writeString(directory.resolve(user + ".secret"), password(user) + "\n");
    return Files.writeString(
        directory.resolve(user + ".yaml"), config(user, "${file:" + secret + "}"));
  }

  Cluster cluster(String user) throws IOException {
    return new Cluster(bootstrap(), ServiceConfig.read(configFile(user)).kafka());
  }

  private static String makeCertificate(Path keys) throws Exception {
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-alias",
                "broker",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "SAN=ip:127.0.0.1",
                "-startdate",
                "-1d",
                "-storepass",
                SECRET,
                "-keystore",
                keys.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertThat(keytool.waitFor()).as(said).isZero();
    byte[] encoded =
        KeyStore.getInstance(keys.toFile(), SECRET.toCharArray())
            .getCertificate("broker")
            .getEncoded();
    return "-----BEGIN CERTIFICATE-----\n"
        + Base64.getMimeEncoder().encodeToString(encoded)
        + "\n-----END CERTIFICATE-----\n";
  }

  @Override
  public void close() {
    kafka.close();
  }
}
