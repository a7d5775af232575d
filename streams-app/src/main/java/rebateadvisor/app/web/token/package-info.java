/** The tokens with which firms read their own data: whose they are, and how they are kept. */
@NullMarked
package rebateadvisor.app.web.token;

import org.jspecify.annotations.NullMarked;
