/** The service's HTTP side. */
@NullMarked
package rebateadvisor.app.web;

import org.jspecify.annotations.NullMarked;
