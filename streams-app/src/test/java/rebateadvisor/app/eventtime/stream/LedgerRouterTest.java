package rebateadvisor.app.eventtime.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.EventOrigin;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.ordering.Watermark;
import rebateadvisor.app.input.topic.InputMark;
import rebateadvisor.app.kafka.PollMerger;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.precompute.events.EventJson;

class LedgerRouterTest {
  private static final int YESTERDAY_SECONDS = -86_400;

  @Test
  void quotesOfASymbolInNoBookDoNotHoldTheWatermarkBack() {
    assertThat(watermarkAfterAQuoteASecond("IN NO BOOK")).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void quotesOfABooksSymbolDo() {
    assertThat(watermarkAfterAQuoteASecond(FormatFiles.CALL))
        .isEqualTo(Fixtures.nanos(YESTERDAY_SECONDS + 7));
  }

  /** The quotes are stamped yesterday, and nothing else is on their partition. */
  private static long watermarkAfterAQuoteASecond(String symbol) {
    Routes routes = new Routes();
    routes.add(FormatFiles.model().book());
    long startMillis = Fixtures.nanos(0) / 1_000_000;
    long lastMillis = startMillis + 9_000;
    LedgerRouter router =
        new LedgerRouter(
            new InputValidator(routes, () -> Duration.ofMinutes(1)),
            () ->
                new InputEnds.Snapshot(
                    lastMillis, Map.of(new TopicPartition(Topics.MARKET, 0), 10L)),
            1);
    MockProcessorContext<String, LedgerRouter.Routing> context = new MockProcessorContext<>();
    router.init(context);
    for (int second = 0; second < 10; second++) {
      long nowMillis = startMillis + 1_000L * second;
      context.setCurrentSystemTimeMs(nowMillis);
      context.setRecordMetadata(Topics.MARKET, 0, second);
      byte[] quote =
          EventJson.write(Fixtures.quote(YESTERDAY_SECONDS + second, symbol, "1.00", "1.15"));
      router.process(new Record<>(null, quote, nowMillis));
    }

    context.scheduledPunctuators().get(0).getPunctuator().punctuate(lastMillis);

    Watermark watermark = new Watermark();
    for (var forwarded : context.forwarded()) {
      if (forwarded.record().value() instanceof LedgerRouter.ToWatermark report) {
        watermark.note(report.progress());
      }
    }
    return watermark.report(lastMillis).nanos();
  }

  @Test
  void aPollBecomesOneBatchThatKeepsEachEventsTimeAndOffset() {
    Routes routes = new Routes();
    routes.add(FormatFiles.model().book());
    long sentMillis = Fixtures.nanos(10) / 1_000_000;
    TopicPartition input = new TopicPartition(Topics.MARKET, 0);
    List<ConsumerRecord<byte[], byte[]>> polled =
        IntStream.range(0, 3)
            .mapToObj(
                second ->
                    new ConsumerRecord<byte[], byte[]>(
                        Topics.MARKET,
                        0,
                        40 + 2L * second,
                        sentMillis - second,
                        TimestampType.CREATE_TIME,
                        0,
                        0,
                        null,
                        EventJson.write(Fixtures.quote(second, FormatFiles.CALL, "1.00", "1.15")),
                        new RecordHeaders(),
                        Optional.empty()))
            .toList();
    Map<TopicPartition, OffsetAndMetadata> next = Map.of(input, new OffsetAndMetadata(46));
    LedgerRouter router =
        new LedgerRouter(
            new InputValidator(routes, () -> Duration.ofMinutes(1)),
            () -> new InputEnds.Snapshot(0, Map.of()),
            1);
    MockProcessorContext<String, LedgerRouter.Routing> context = new MockProcessorContext<>();
    router.init(context);
    context.setCurrentSystemTimeMs(sentMillis);

    ConsumerRecords<byte[], byte[]> merged =
        new PollMerger().onConsume(new ConsumerRecords<>(Map.of(input, polled), next));
    for (ConsumerRecord<byte[], byte[]> record : merged) {
      context.setRecordMetadata(record.topic(), record.partition(), record.offset());
      router.process(
          new Record<>(record.key(), record.value(), record.timestamp(), record.headers()));
    }

    assertThat(merged.nextOffsets()).isEqualTo(next);
    assertThat(merged.records(input)).map(ConsumerRecord::offset).containsExactly(40L);
    assertThat(context.forwarded()).hasSize(2);
    InputMark mark = ((LedgerRouter.ToIndex) context.forwarded().get(0).record().value()).mark();
    assertThat(mark.offset()).isEqualTo(40);
    assertThat(Fixtures.nanos(2)).isBetween(mark.fromNanos(), mark.toNanos());
    BookMessage.OfEvents batch =
        (BookMessage.OfEvents)
            ((LedgerRouter.ToBooks) context.forwarded().get(1).record().value()).message();
    assertThat(context.forwarded().get(1).record().timestamp()).isEqualTo(sentMillis);
    assertThat(batch.origin()).isEqualTo(new EventOrigin(0, 40));
    assertThat(batch.events())
        .map(each -> each.laterMillis() + " " + each.laterOffsets())
        .containsExactly("0 0", "-1 2", "-2 4");
  }
}
