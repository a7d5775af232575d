/**
 * Which model each book is on, and how that changes. One {@code ModelLifecycle} per book decides,
 * and is the only writer of that book on {@code rebate.models}; every instance follows that topic.
 */
@NullMarked
package rebateadvisor.app.models;

import org.jspecify.annotations.NullMarked;
