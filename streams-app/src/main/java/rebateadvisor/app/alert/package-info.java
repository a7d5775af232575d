/** What operators are told, on {@code rebate.alerts}. */
@NullMarked
package rebateadvisor.app.alert;

import org.jspecify.annotations.NullMarked;
