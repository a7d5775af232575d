/** A simulated market and makers, to show the service without a feed. */
@NullMarked
package rebateadvisor.app.cli.demo;

import org.jspecify.annotations.NullMarked;
