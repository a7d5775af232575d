/** The topic that carries alerts. */
@NullMarked
package rebateadvisor.app.alert.topic;

import org.jspecify.annotations.NullMarked;
