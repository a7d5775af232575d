/** Flags that several commands share. */
@NullMarked
package rebateadvisor.app.cli.options;

import org.jspecify.annotations.NullMarked;
