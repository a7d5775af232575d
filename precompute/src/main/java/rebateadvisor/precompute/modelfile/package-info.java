/** The model file: reading it, writing it, and the version id of its content. */
@NullMarked
package rebateadvisor.precompute.modelfile;

import org.jspecify.annotations.NullMarked;
