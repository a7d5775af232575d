/** The topics that carry models and the commands that change them. */
@NullMarked
package rebateadvisor.app.models.topic;

import org.jspecify.annotations.NullMarked;
