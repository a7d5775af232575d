/** The commands. Results go to stdout, logs and progress to stderr. */
@NullMarked
package rebateadvisor.app.cli;

import org.jspecify.annotations.NullMarked;
