/**
 * The rules for imagined fills that calibration and backtests share. No part of the library's API.
 */
@NullMarked
package rebateadvisor.solver.internal.fills;

import org.jspecify.annotations.NullMarked;
