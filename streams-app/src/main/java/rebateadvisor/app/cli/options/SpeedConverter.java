package rebateadvisor.app.cli.options;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a multiple of real time from the command line; {@code max} is infinite. */
public final class SpeedConverter implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    if (text.equalsIgnoreCase("max")) {
      return Double.POSITIVE_INFINITY;
    }
    if (!text.matches("\\d*\\.?\\d+([eE]-?\\d+)?") || Double.parseDouble(text) == 0) {
      throw new TypeConversionException(
          "the speed must be a number above 0, or max, but is '" + text + "'");
    }
    return Double.valueOf(text);
  }
}
