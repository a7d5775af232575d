package rebateadvisor.app.eventtime;

import rebateadvisor.app.alert.Alerts;
import rebateadvisor.app.state.BookStore;

/** What all the parts of one running book share. */
record LiveBook(
    String name, BookStore store, Alerts alerts, BookOutputs outputs, BookContext context) {}
