package rebateadvisor.app.ledger.settle;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import rebateadvisor.app.kafka.TopicStore;
import rebateadvisor.app.ledger.accrual.Accrual;
import rebateadvisor.app.ledger.past.Spool;
import rebateadvisor.app.ledger.statement.MakerTotal;
import rebateadvisor.app.ledger.statement.MakerTotals;
import rebateadvisor.app.ledger.topic.LedgerTopics;

/**
 * The records that one command is about to write. Any number fit, as the accruals wait in a
 * temporary file. For one thread.
 */
public final class Corrections implements AutoCloseable {
  private final Spool spool = new Spool();
  private final List<ProducerRecord<String, byte[]>> others = new ArrayList<>();
  private final MakerTotals sums = new MakerTotals();
  private long accruals;

  void add(Accrual correction) {
    spool.add(0, accruals++, correction.write());
    sums.add(correction, null);
  }

  void add(ProducerRecord<String, byte[]> record) {
    others.add(record);
  }

  /** How many correcting accruals there are. */
  public long accruals() {
    return accruals;
  }

  public List<MakerTotal> sums() {
    return sums.list();
  }

  public boolean isEmpty() {
    return accruals == 0 && others.isEmpty();
  }

  /** Writes all of them or none. */
  public void commit(TopicStore.Transaction transaction) {
    spool
        .read(0)
        .forEachRemaining(
            item -> transaction.send(LedgerTopics.ACCRUALS.record(Accrual.read(item.bytes()))));
    others.forEach(transaction::send);
    transaction.commit();
  }

  @Override
  public void close() {
    spool.close();
  }
}
