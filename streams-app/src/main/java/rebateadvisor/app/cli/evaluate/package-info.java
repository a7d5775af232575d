/** The commands that weigh a schedule before it is paid, and their reports. */
@NullMarked
package rebateadvisor.app.cli.evaluate;

import org.jspecify.annotations.NullMarked;
