package rebateadvisor.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.model.InvalidInputException;

class KafkaPropertiesTest {
  private static final String AWKWARD = "a\"b\\n $1 ${env:X} ';é";

  @TempDir Path directory;

  @Test
  void fillsInSecretsAsTheyAre() throws IOException {
    Path file = Files.writeString(directory.resolve("secret"), AWKWARD + "\r\n");

    assertThat(read("ssl.key.password: ${env:SECRET}\nssl.keystore.password: ${file:" + file + "}"))
        .isEqualTo(Map.of("ssl.key.password", AWKWARD, "ssl.keystore.password", AWKWARD));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "M required username=\"it's\" password=\"${env:SECRET}\";",
        "M required password='${env:SECRET}';"
      })
  void anyPasswordReachesKafkaWholeThroughALoginLine(String line) {
    Password login = new Password(read("sasl.jaas.config: " + line).get("sasl.jaas.config"));

    assertThat(
            JaasContext.loadClientContext(Map.of("sasl.jaas.config", login))
                .configurationEntries()
                .get(0)
                .getOptions()
                .get("password"))
        .isEqualTo(AWKWARD);
  }

  @Test
  void aWholeLoginLineMayBeOneSecret() throws IOException {
    String line = "M required password=\"x\";";
    Path file = Files.writeString(directory.resolve("login"), line);

    assertThat(read("sasl.jaas.config: ${file:" + file + "}")).containsValue(line);
  }

  @Test
  void leavesReferencesToKafkasOwnProviders() {
    assertThat(read("config.providers: file\nssl.key.password: ${file:/a:b}"))
        .containsValue("${file:/a:b}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kafka: {ssl.key.password: \"hunter2${env:REBATE_UNSET}\"} | kafka.ssl.key.password needs"
            + " ${env:REBATE_UNSET}",
        "kafka: {ssl.key.password: \"${file:no-such-file}\"} | no-such-file, which cannot be read",
        "kafka: {sasl.jaas.config: M required password=my hunter2;} | kafka.sasl.jaas.config must"
            + " name one login module",
        "kafka: {admin.sasl.jaas.config: M hunter2;} | must name one login module",
        "kafka: {ssl.key.password=hunter2} | kafka must be a mapping",
        "kafka: ssl.key.password=hunter2 | kafka must be a mapping",
        "ssl.key.password=hunter2 | must be YAML"
      })
  void namesAMistakeWithoutShowingTheSecret(String config, String message) {
    assertThatThrownBy(() -> ServiceConfig.parse(config))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  private static Map<String, String> read(String yaml) {
    return KafkaProperties.read(YamlNode.parse(yaml, "config"), Map.of("SECRET", AWKWARD)::get);
  }
}
