package rebateadvisor.precompute.events;

import rebateadvisor.solver.model.Labelled;

/** Why a record is refused. The kinds are few, so that they can label a metric. */
public enum RejectReason implements Labelled {
  EMPTY,
  TOO_LARGE,
  NOT_JSON,
  AVRO_OR_PROTOBUF,
  UNKNOWN_TYPE,
  MISSING_FIELD,
  BAD_VALUE,
  OFF_LADDER,
  FUTURE,
  WRONG_TOPIC,
  TOO_MANY_MAKERS
}
