/**
 * Turns a book's latest quotes and positions into advice. Plain classes, with no Kafka and no
 * clock.
 */
@NullMarked
package rebateadvisor.app.advice;

import org.jspecify.annotations.NullMarked;
