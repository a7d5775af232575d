package rebateadvisor.app.advice.stream;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.config.ServiceConfig;
import rebateadvisor.app.input.MakerAdmission;
import rebateadvisor.app.input.MarketArrivals;
import rebateadvisor.app.models.catalog.Catalog;
import rebateadvisor.app.models.catalog.Routes;

/** What every book of one instance's advice stream shares. */
record AdviceContext(
    Catalog catalog,
    Routes routes,
    Function<String, @Nullable MakerAdmission> admissions,
    MarketArrivals arrivals,
    ServiceConfig config,
    AdviceMetrics metrics) {}
