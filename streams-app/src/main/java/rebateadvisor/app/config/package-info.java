/** The service's settings. */
@NullMarked
package rebateadvisor.app.config;

import org.jspecify.annotations.NullMarked;
