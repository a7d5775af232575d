/**
 * What a book is: its terms and its market's rates. Immutable values, checked where they are made.
 */
@NullMarked
package rebateadvisor.solver.model;

import org.jspecify.annotations.NullMarked;
