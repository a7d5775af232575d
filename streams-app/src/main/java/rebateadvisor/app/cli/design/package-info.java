/** The commands that go from market data to tables. */
@NullMarked
package rebateadvisor.app.cli.design;

import org.jspecify.annotations.NullMarked;
