/**
 * When a served model has drifted from the market, and whether its successor may go live. No Kafka
 * and no wall clock.
 */
@NullMarked
package rebateadvisor.app.models.drift;

import org.jspecify.annotations.NullMarked;
