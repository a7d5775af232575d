package rebateadvisor.app.eventtime;

import java.time.InstantSource;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.ledger.terms.TermsLog;
import rebateadvisor.app.ledger.topic.Archive;
import rebateadvisor.app.models.ModelEvaluator;
import rebateadvisor.app.models.SolverPool;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.Routes;
import rebateadvisor.app.models.catalog.TableCache;

/** What every book of an instance shares. */
public record BookContext(
    ServiceConfig config,
    Catalog catalog,
    TableCache cache,
    ModelEvaluator evaluator,
    SolverPool pool,
    Routes routes,
    BookMetrics metrics,
    InstantSource clock,
    String instance,
    TermsLog terms,
    Archive archive) {
  public BookContext with(ServiceConfig other) {
    return new BookContext(
        other, catalog, cache, evaluator, pool, routes, metrics, clock, instance, terms, archive);
  }
}
