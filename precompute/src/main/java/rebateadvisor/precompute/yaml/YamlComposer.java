package rebateadvisor.precompute.yaml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import rebateadvisor.solver.model.InvalidInputException;

/** Builds one document from the parser's events, within limits on nesting and expanded size. */
final class YamlComposer {
  static final int MAX_CHARACTERS = 64 << 20;
  private static final int MAX_DEPTH = 32;
  private static final int MAX_VALUES = 5_000_000;
  private static final char NO_BREAK_SPACE = '\u00a0';
  private static final String MERGE_KEY = "<<";

  private final Parser parser;
  private final String source;
  private final Map<String, YamlValue> anchors = new HashMap<>();
  private long values;

  private YamlComposer(String text, String source) {
    LoadSettings settings =
        LoadSettings.builder().setCodePointLimit(MAX_CHARACTERS).setBufferSize(1 << 16).build();
    this.parser = new ParserImpl(settings, new StreamReader(settings, text));
    this.source = source;
  }

  static YamlValue compose(String text, String source) {
    if (text.length() > MAX_CHARACTERS) {
      throw new InvalidInputException(
          source + " is over the limit of " + MAX_CHARACTERS + " characters");
    }
    if (text.startsWith("```")) {
      throw new YamlException(source, 1, "starts with a Markdown code fence; remove the ``` lines");
    }
    try {
      return new YamlComposer(text, source).onlyDocument();
    } catch (MarkedYamlEngineException e) {
      String context =
          e.getContextMark().isEmpty() || e.getContext() == null || e.getContext().isBlank()
              ? ""
              : " (" + e.getContext() + " from line " + line(e.getContextMark()) + ")";
      throw new YamlException(
          source,
          line(e.getProblemMark()),
          "not valid YAML: " + e.getProblem() + context + noBreakSpaceHint(text));
    } catch (ReaderException e) {
      throw new YamlException(
          source,
          firstLineWith(e.getCodePoint(), text),
          "not valid YAML: the character U+%04X is not allowed".formatted(e.getCodePoint()));
    } catch (NumberFormatException e) {
      // The scanner lets this out for an escape that overflows an int.
      throw new InvalidInputException(
          source + ": not valid YAML: a \\U escape is beyond the last Unicode character", e);
    } catch (YamlEngineException e) {
      throw new InvalidInputException(source + ": not valid YAML: " + e.getMessage(), e);
    }
  }

  /** Text pasted from a web page has these, and no editor shows them. */
  private static String noBreakSpaceHint(String text) {
    return text.indexOf(NO_BREAK_SPACE) < 0
        ? ""
        : "; line "
            + firstLineWith(NO_BREAK_SPACE, text)
            + " has a no-break space (U+00A0), which YAML does not take for a space";
  }

  private static int firstLineWith(int codePoint, String text) {
    return (int) text.substring(0, text.indexOf(codePoint) + 1).lines().count();
  }

  private YamlValue onlyDocument() {
    YamlValue document = null;
    parser.next();
    while (parser.next().getEventId() == Event.ID.DocumentStart) {
      YamlValue value = value(0);
      parser.next();
      if (value instanceof YamlValue.Scalar scalar && scalar.isNull()) {
        continue;
      }
      if (document != null) {
        throw new YamlException(source, value.line(), "a second document starts; only one is read");
      }
      document = value;
    }
    return document != null ? document : new YamlValue.Mapping(1, Map.of(), 1);
  }

  private YamlValue value(int depth) {
    Event event = parser.next();
    int line = line(event.getStartMark());
    if (depth > MAX_DEPTH) {
      throw new YamlException(source, line, "nesting is over the limit of " + MAX_DEPTH);
    }
    if (event instanceof AliasEvent alias) {
      YamlValue anchored = anchors.get(alias.getAlias().getValue());
      if (anchored == null) {
        throw new YamlException(source, line, "*" + alias.getAlias() + " has no anchor before it");
      }
      count(anchored.size(), line);
      return anchored;
    }
    count(1, line);
    YamlValue value;
    if (event instanceof ScalarEvent scalar) {
      value = new YamlValue.Scalar(line, scalar.getValue(), !scalar.isPlain());
    } else if (event.getEventId() == Event.ID.SequenceStart) {
      value = sequence(line, depth);
    } else {
      value = mapping(line, depth);
    }
    ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), value));
    return value;
  }

  private YamlValue sequence(int line, int depth) {
    long valuesBefore = values;
    List<YamlValue> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(value(depth + 1));
    }
    parser.next();
    return new YamlValue.Sequence(line, items, values - valuesBefore + 1);
  }

  private YamlValue mapping(int line, int depth) {
    long valuesBefore = values;
    Map<String, YamlValue.Entry> entries = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      YamlValue key = value(depth + 1);
      if (!(key instanceof YamlValue.Scalar name)) {
        throw new YamlException(source, key.line(), "a key must be text, not a list or a mapping");
      }
      YamlValue.Entry first =
          entries.put(name.text(), new YamlValue.Entry(key.line(), value(depth + 1)));
      if (first != null) {
        throw new YamlException(
            source,
            key.line(),
            "the key " + YamlNode.quote(name.text()) + " is already given on line " + first.line());
      }
    }
    parser.next();
    YamlValue.Entry merged = entries.remove(MERGE_KEY);
    if (merged != null) {
      merge(merged.value(), entries);
    }
    return new YamlValue.Mapping(line, entries, values - valuesBefore + 1);
  }

  private void merge(YamlValue merged, Map<String, YamlValue.Entry> entries) {
    for (YamlValue part :
        merged instanceof YamlValue.Sequence list ? list.items() : List.of(merged)) {
      if (!(part instanceof YamlValue.Mapping mapping)) {
        throw new YamlException(source, part.line(), "<< must be given a mapping to merge");
      }
      mapping.entries().forEach(entries::putIfAbsent);
    }
  }

  private void count(long more, int line) {
    values += more;
    if (values > MAX_VALUES) {
      throw new YamlException(
          source, line, "over the limit of " + MAX_VALUES + " values, with aliases expanded");
    }
  }

  private static int line(Optional<Mark> mark) {
    return mark.map(Mark::getLine).orElse(0) + 1;
  }
}
