package rebateadvisor.app.books;

import java.time.InstantSource;
import rebateadvisor.app.catalog.Catalog;
import rebateadvisor.app.catalog.TableCache;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.models.SolverPool;
import rebateadvisor.app.models.Trial;

/** What every book of an instance shares. */
public record Surroundings(
    ServiceConfig config,
    Catalog catalog,
    TableCache cache,
    Trial trial,
    SolverPool pool,
    BookMetrics metrics,
    InstantSource clock) {}
