/** What commands write with: files, tables and progress lines. */
@NullMarked
package rebateadvisor.app.cli.output;

import org.jspecify.annotations.NullMarked;
