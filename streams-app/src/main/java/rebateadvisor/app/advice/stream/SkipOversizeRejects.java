package rebateadvisor.app.advice.stream;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.streams.errors.DefaultProductionExceptionHandler;
import org.apache.kafka.streams.errors.ErrorHandlerContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rebateadvisor.app.kafka.Topics;

/**
 * Where an operator made {@code rebate.rejects} with a low size limit, one huge bad record must
 * still stop nothing. Nor must a large book's snapshot for the dashboard.
 */
public final class SkipOversizeRejects extends DefaultProductionExceptionHandler {
  private static final Logger LOG = LoggerFactory.getLogger(SkipOversizeRejects.class);

  @Override
  public Response handleError(
      ErrorHandlerContext context, ProducerRecord<byte[], byte[]> record, Exception problem) {
    if (problem instanceof RecordTooLargeException && record.topic().equals(Topics.REJECTS)) {
      LOG.warn(
          "The bad record at {}/{}@{} is too large for {}; raise that topic's max.message.bytes",
          context.topic(),
          context.partition(),
          context.offset(),
          Topics.REJECTS);
      return Response.resume();
    }
    if (problem instanceof RecordTooLargeException && record.topic().equals(Topics.STATUS)) {
      LOG.warn(
          "A snapshot is too large for {}; raise that topic's max.message.bytes", Topics.STATUS);
      return Response.resume();
    }
    return super.handleError(context, record, problem);
  }
}
