/** The live service on a real broker, against a topology that only passes records through. */
@NullMarked
package rebateadvisor.benchmarks.streaming;

import org.jspecify.annotations.NullMarked;
