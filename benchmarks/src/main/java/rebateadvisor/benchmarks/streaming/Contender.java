package rebateadvisor.benchmarks.streaming;

import java.io.IOException;

/** Something that turns quotes into advice records. */
interface Contender extends AutoCloseable {
  default String topicFor(Feed.Input input) {
    return input.topic();
  }

  String outputTopic();

  /** Whether its records hold the advice itself, and not only as many bytes. */
  default boolean advises() {
    return true;
  }

  /** Called before the batch is sent. */
  default void expect(Feed.Batch batch) {}

  /** Runs {@code loading} while it reads nothing. */
  void pausedDuring(Runnable loading);

  @Override
  void close() throws IOException;
}
