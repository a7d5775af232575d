package rebateadvisor.app.state;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.tngtech.archunit.core.domain.JavaField;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.ArchitectureTest;
import rebateadvisor.app.ledger.accrual.AccrualMeasure;
import rebateadvisor.app.ledger.accrual.Tally;

/**
 * Unknown keys are ignored, so a key or a constant that is renamed loses its value with no error.
 * This holds every kind of stored JSON to a list of its keys at its present version.
 */
class StoredKeysTest {
  private static final Path LIST = Path.of("src/test/resources/formats/keys.txt");
  private static final ObjectMapper MAPPER =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  private final List<String> lines = new ArrayList<>();

  @Test
  void noKeyChangesUnnoticed() throws Exception {
    for (JavaField declared :
        ArchitectureTest.CLASSES.stream()
            .flatMap(type -> type.getFields().stream())
            .filter(field -> field.getRawType().isEquivalentTo(StoredJson.class))
            .toList()) {
      Field field = declared.reflect();
      field.setAccessible(true);
      StoredJson<?> kind = (StoredJson<?>) field.get(null);
      list(kind.name() + " v" + kind.format().version() + " ", MAPPER.constructType(kind.type()));
    }

    Path found = Files.write(Path.of("target/keys.txt"), lines.stream().sorted().toList());

    assertThat(found)
        .as("a new key may be added to %s; one that goes needs a new version and a migration", LIST)
        .hasSameTextualContentAs(LIST);
  }

  private void list(String path, JavaType type) {
    if (type.isContainerType()) {
      list(path + "[]", type.getContentType());
    } else if (type.isEnumType()) {
      lines.add(
          path
              + " "
              + List.of(type.getRawClass().getEnumConstants()).toString().toLowerCase(Locale.ROOT));
    } else if (type.hasRawClass(Tally.class)) {
      list(path + ".*", MAPPER.constructType(AccrualMeasure.class));
    } else if (type.getRawClass().getName().startsWith("rebateadvisor.")) {
      MAPPER.getSerializationConfig().introspect(type).findProperties().stream()
          .filter(
              property ->
                  property.hasField() || property.hasConstructorParameter() || type.isRecordType())
          .forEach(property -> list(path + "." + property.getName(), property.getPrimaryType()));
    } else {
      lines.add(path + " " + type.getRawClass().getSimpleName());
    }
  }
}
