package rebateadvisor.app.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import rebateadvisor.app.state.StoredJson;

/**
 * The settings that decide money, as an instance of the ledger brought them at its start. They are
 * on {@code rebate.status}, and every ledger goes by the newest.
 *
 * @param settings as {@link ServiceConfig#paySettings}
 */
public record SharedSettings(
    @JsonProperty("settings") String settings,
    @JsonProperty("instance") String instance,
    @JsonProperty("written_millis") long writtenMillis) {
  public static final StoredJson<SharedSettings> FORMAT =
      StoredJson.of("shared settings", SharedSettings.class);
  public static final String KEY = "settings";

  public SharedSettings {
    requireNonNull(settings, "a field is missing");
    requireNonNull(instance, "a field is missing");
  }

  /** Every instance chooses the same, in whichever order it meets them. */
  public SharedSettings orNewer(@Nullable SharedSettings other) {
    return other != null
            && Comparator.comparingLong(SharedSettings::writtenMillis)
                    .thenComparing(SharedSettings::settings)
                    .compare(other, this)
                > 0
        ? other
        : this;
  }
}
