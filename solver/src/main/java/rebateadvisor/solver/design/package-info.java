/** The three-step rebate design of the paper's section 3.4, and its verification. */
@NullMarked
package rebateadvisor.solver.design;

import org.jspecify.annotations.NullMarked;
