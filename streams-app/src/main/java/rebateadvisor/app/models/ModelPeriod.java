package rebateadvisor.app.models;

import org.jspecify.annotations.Nullable;

/**
 * The start of a model's time in force, which lasts until the next period starts.
 *
 * @param version null when the book is retired
 */
public record ModelPeriod(@Nullable String version, long fromNanos) {}
