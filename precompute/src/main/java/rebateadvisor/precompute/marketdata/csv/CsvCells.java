package rebateadvisor.precompute.marketdata.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The cells of the CSV row last parsed. Each row overwrites the one before, as making a string of
 * every cell would take most of the time of a read.
 */
public final class CsvCells extends AbstractBaseCsvCallbackHandler<CsvCells> {
  // A row that never ends must not fill the heap.
  private static final int MAX_CELLS = 1 << 14;
  private static final int MAX_CHARS = 1 << 26;

  private final List<Text> columns = new ArrayList<>();
  private char[] chars = new char[1024];
  private int used;

  /** What one column holds in the present row, without the white space round it. */
  final class Text implements CharSequence {
    private int rawStart;
    private int rawEnd;
    private int start;
    private int end;
    private boolean quoted;

    private void moveTo(int from, int to, boolean inQuotes) {
      quoted = inQuotes;
      rawStart = from;
      rawEnd = to;
      start = from;
      end = to;
      while (start < end && Character.isWhitespace(chars[start])) {
        start++;
      }
      while (start < end && Character.isWhitespace(chars[end - 1])) {
        end--;
      }
    }

    /** With its white space. */
    String raw() {
      return new String(chars, rawStart, rawEnd - rawStart);
    }

    void set(int index, char c) {
      chars[start + Objects.checkIndex(index, length())] = c;
    }

    /** Replaces the text with one that is no longer. */
    void shorten(String text) {
      Objects.checkFromIndexSize(0, text.length(), length());
      text.getChars(0, text.length(), chars, start);
      end = start + text.length();
    }

    boolean isQuoted() {
      return quoted;
    }

    boolean spansLines() {
      for (int i = rawStart; quoted && i < rawEnd; i++) {
        if (chars[i] == '\n') {
          return true;
        }
      }
      return false;
    }

    @Override
    public int length() {
      return end - start;
    }

    @Override
    public char charAt(int index) {
      return chars[start + Objects.checkIndex(index, length())];
    }

    @Override
    public CharSequence subSequence(int from, int to) {
      return toString().substring(from, to);
    }

    @Override
    public String toString() {
      return new String(chars, start, length());
    }
  }

  /** The line of the parser's input on which the row starts, counted from 1. */
  public long line() {
    return getStartingLineNumber();
  }

  int count() {
    return getFieldCount();
  }

  /** The same object for every row; it means nothing while the row has too few cells. */
  Text column(int index) {
    while (columns.size() <= index) {
      columns.add(new Text());
    }
    return columns.get(index);
  }

  public List<String> copy() {
    return columns.stream().limit(count()).map(Text::raw).toList();
  }

  @Override
  protected void handleBegin(long line) {
    used = 0;
  }

  @Override
  protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
    int end = used + length;
    if (index >= MAX_CELLS || end > MAX_CHARS) {
      throw new CsvParseException("the row is too long");
    }
    if (end > chars.length) {
      chars = Arrays.copyOf(chars, Math.min(MAX_CHARS, 2 * end));
    }
    System.arraycopy(buffer, offset, chars, used, length);
    column(index).moveTo(used, end, quoted);
    used = end;
  }

  @Override
  protected CsvCells buildRecord() {
    return this;
  }
}
