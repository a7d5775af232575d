/** The whole cluster as any one instance sees it, kept by following topics. */
@NullMarked
package rebateadvisor.app.web.view;

import org.jspecify.annotations.NullMarked;
