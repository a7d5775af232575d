package rebateadvisor.app.ledger.topic;

import rebateadvisor.app.config.SharedSettings;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.kafka.Topic;
import rebateadvisor.app.kafka.Topics;
import rebateadvisor.app.ledger.LedgerStatus;
import rebateadvisor.app.ledger.accrual.Accrual;

/** The ledger's records, with their types. */
public final class LedgerTopics {
  public static final Topic<Accrual> ACCRUALS =
      new Topic<>(Topics.ACCRUALS, Accrual::key, Accrual::write, Accrual::read);
  public static final Topic<LedgerStatus> STATUS =
      Topic.json(Topics.STATUS, status -> LedgerStatus.key(status.book()), LedgerStatus.FORMAT);

  public static final Topic<MakerAdmission> ADMISSIONS =
      Topic.json(
          Topics.STATUS, admission -> MakerAdmission.key(admission.book()), MakerAdmission.FORMAT);

  public static final Topic<SharedSettings> SETTINGS =
      Topic.json(Topics.STATUS, settings -> SharedSettings.KEY, SharedSettings.FORMAT);

  private LedgerTopics() {}
}
