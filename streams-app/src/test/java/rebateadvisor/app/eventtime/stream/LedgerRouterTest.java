package rebateadvisor.app.eventtime.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;
import rebateadvisor.app.Fixtures;
import rebateadvisor.app.formats.FormatFiles;
import rebateadvisor.app.input.InputValidator;
import rebateadvisor.app.input.ordering.Watermark;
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
}
