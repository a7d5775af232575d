/** Events as text: the rules that make an event of named fields, and its JSON form. */
@NullMarked
package rebateadvisor.precompute.events;

import org.jspecify.annotations.NullMarked;
