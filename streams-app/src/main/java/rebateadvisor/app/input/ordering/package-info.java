/** Puts each book's events in event-time order, whichever partitions they came by. */
@NullMarked
package rebateadvisor.app.input.ordering;

import org.jspecify.annotations.NullMarked;
