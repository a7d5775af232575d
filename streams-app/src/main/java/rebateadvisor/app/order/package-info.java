/** Puts each book's events in event-time order, whichever partitions they came by. */
@NullMarked
package rebateadvisor.app.order;

import org.jspecify.annotations.NullMarked;
