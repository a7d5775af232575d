package rebateadvisor.precompute.marketdata.rows;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import rebateadvisor.precompute.events.EventJson;
import rebateadvisor.solver.model.InvalidInputException;

/** Gives the elements of a JSON array one at a time, each as a line of JSON Lines would be. */
final class JsonArray implements JsonRows.Source {
  private static final JsonFactory JSON = new JsonFactory();

  private final Path file;
  private final JsonParser parser;

  JsonArray(Path file, Reader text) throws IOException {
    this.file = file;
    parser = JSON.createParser(text);
  }

  @Override
  public JsonRows.@Nullable Line next() throws IOException {
    try {
      // Files joined with cat are one array after another.
      JsonToken token = parser.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY && parser.getParsingContext().getParent().inRoot())) {
        token = parser.nextToken();
      }
      return token == null
          ? null
          : new JsonRows.Line(parser.currentTokenLocation().getLineNr(), element());
    } catch (JsonProcessingException e) {
      throw refusal("the array must be valid JSON, but has a mistake or breaks off here");
    }
  }

  private String element() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator copy = JSON.createGenerator(text)) {
      do {
        // As written, since a double would lose a time's nanoseconds.
        if (parser.currentToken().isNumeric()) {
          copy.writeNumber(parser.getText());
        } else {
          copy.copyCurrentEvent(parser);
        }
        if (text.getBuffer().length() > EventJson.MAX_RECORD_BYTES) {
          throw refusal("an event must have at most " + EventJson.MAX_RECORD_BYTES + " characters");
        }
      } while (!copy.getOutputContext().inRoot() && parser.nextToken() != null);
    }
    return text.toString();
  }

  private InvalidInputException refusal(String problem) {
    return new InvalidInputException(
        EventRow.place(file, parser.currentLocation().getLineNr()) + ": " + problem);
  }
}
