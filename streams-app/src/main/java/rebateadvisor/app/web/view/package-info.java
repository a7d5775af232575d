/** The whole cluster as any one instance sees it, kept by following the low-volume topics. */
@NullMarked
package rebateadvisor.app.web.view;

import org.jspecify.annotations.NullMarked;
