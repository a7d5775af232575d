/** Saves a cluster's record of pay to files, and puts it into another cluster. */
@NullMarked
package rebateadvisor.app.service.backup;

import org.jspecify.annotations.NullMarked;
