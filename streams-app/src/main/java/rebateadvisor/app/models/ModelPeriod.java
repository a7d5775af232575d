package rebateadvisor.app.models;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * The start of a model's time in force, which lasts until the next period starts.
 *
 * @param version null when the book is retired
 */
public record ModelPeriod(
    @JsonProperty("version") @Nullable String version,
    @JsonProperty("from_nanos") long fromNanos) {}
