/**
 * Which model each book is on, and how that changes. The instance that runs a book decides, and its
 * {@code ModelJournal} writes to {@code rebate.models}; every instance follows that topic.
 */
@NullMarked
package rebateadvisor.app.models;

import org.jspecify.annotations.NullMarked;
