package rebateadvisor.precompute.tables;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import rebateadvisor.solver.design.DesignSummary;

/** A design's summary as JSON, with its components' names in snake case. */
public final class SummaryJson {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .build();

  private SummaryJson() {}

  public static ObjectNode of(DesignSummary summary) {
    return MAPPER.valueToTree(summary);
  }

  static DesignSummary parse(String json) throws IOException {
    return MAPPER.readValue(json, DesignSummary.class);
  }
}
