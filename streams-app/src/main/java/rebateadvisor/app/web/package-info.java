/** HTTP: the probes, the metrics, the JSON API and the dashboard's files, and who may read them. */
@NullMarked
package rebateadvisor.app.web;

import org.jspecify.annotations.NullMarked;
