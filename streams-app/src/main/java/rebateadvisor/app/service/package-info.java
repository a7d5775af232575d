/** Puts the live service together, and takes it apart in order. */
@NullMarked
package rebateadvisor.app.service;

import org.jspecify.annotations.NullMarked;
