package rebateadvisor.app.advice.stream;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Properties;
import java.util.function.Function;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.catalog.ServedBook;

/** The advice stream of one book, without a broker. */
final class AdviceStream implements AutoCloseable {
  static final Instant NOW = Instant.parse("2023-10-23T14:00:00Z");

  final ServedBook served;
  final TopologyTestDriver driver;
  private final Catalog catalog = new Catalog();

  AdviceStream(Path directory, String model, String config) {
    this(directory, model, config, book -> null);
  }

  AdviceStream(
      Path directory, String model, String config, Function<String, MakerAdmission> admitted) {
    served = Fixtures.served(model, directory.resolve("tables"));
    Routes routes = new Routes();
    routes.add(served.book());
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, directory.resolve("state").toString());
    driver =
        new TopologyTestDriver(
            AdviceTopology.build(
                routes,
                catalog,
                admitted,
                new MarketArrivals(),
                ServiceConfig.parse(config),
                new SimpleMeterRegistry()),
            properties,
            NOW);
    catalog.install(served);
  }

  @Override
  public void close() {
    driver.close();
    catalog.close();
  }
}
