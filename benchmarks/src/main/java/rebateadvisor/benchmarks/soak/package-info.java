/** A long run of a real {@code serve} process under load, with its tables swapped all the while. */
@NullMarked
package rebateadvisor.benchmarks.soak;

import org.jspecify.annotations.NullMarked;
