/** Which books this instance serves now, and from which tables. */
@NullMarked
package rebateadvisor.app.models.catalog;

import org.jspecify.annotations.NullMarked;
