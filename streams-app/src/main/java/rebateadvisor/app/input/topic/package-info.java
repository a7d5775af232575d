/** Parks the events of symbols that are in no book yet. */
@NullMarked
package rebateadvisor.app.input.topic;

import org.jspecify.annotations.NullMarked;
