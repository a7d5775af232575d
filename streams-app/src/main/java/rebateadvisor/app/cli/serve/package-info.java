/** The commands that run the service and feed it. */
@NullMarked
package rebateadvisor.app.cli.serve;

import org.jspecify.annotations.NullMarked;
