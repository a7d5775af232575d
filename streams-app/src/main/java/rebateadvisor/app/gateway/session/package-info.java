/** Runs the FIX sessions on QuickFIX/J, and commits what they bring to Kafka. */
@NullMarked
package rebateadvisor.app.gateway.session;

import org.jspecify.annotations.NullMarked;
