package rebateadvisor.benchmarks.streaming;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import rebateadvisor.app.advice.stream.AdviceTopology;

/** One Kafka Streams application with the advice stream's settings, and nothing beside it. */
abstract class BareStreams implements Contender {
  private final KafkaStreams streams;

  BareStreams(Rig rig, String name, Topology topology) {
    Map<String, Object> settings = new HashMap<>(AdviceTopology.defaults());
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, name);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, rig.directory().resolve(name).toString());
    streams = rig.cluster().streams(topology, settings);
    streams.start();
    Rig.await(name + " to start", () -> streams.state() == KafkaStreams.State.RUNNING);
  }

  @Override
  public void pausedDuring(Runnable loading) {
    streams.pause();
    loading.run();
    streams.resume();
  }

  @Override
  public void close() {
    streams.close();
  }
}
