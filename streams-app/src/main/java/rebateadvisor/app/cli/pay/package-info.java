/** The commands that work out, explain, correct and close pay. */
@NullMarked
package rebateadvisor.app.cli.pay;

import org.jspecify.annotations.NullMarked;
