/** Speed, as ratios to baselines measured in the same run. */
@NullMarked
package rebateadvisor.benchmarks;

import org.jspecify.annotations.NullMarked;
