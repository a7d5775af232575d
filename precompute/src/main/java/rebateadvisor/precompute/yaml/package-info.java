/** Reads YAML, and so JSON, with errors that name the file, line, key, rule and value. */
@NullMarked
package rebateadvisor.precompute.yaml;

import org.jspecify.annotations.NullMarked;
