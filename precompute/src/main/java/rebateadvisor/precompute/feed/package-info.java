/** Rules for a feed of events that files and the live service share. */
@NullMarked
package rebateadvisor.precompute.feed;

import org.jspecify.annotations.NullMarked;
