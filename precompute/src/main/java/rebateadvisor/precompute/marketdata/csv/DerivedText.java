package rebateadvisor.precompute.marketdata.csv;

/** The text of a field that a layout works out anew for each row. */
public final class DerivedText implements CharSequence {
  private CharSequence text = "";

  public void set(CharSequence text) {
    this.text = text;
  }

  @Override
  public int length() {
    return text.length();
  }

  @Override
  public char charAt(int index) {
    return text.charAt(index);
  }

  @Override
  public CharSequence subSequence(int from, int to) {
    return text.subSequence(from, to);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
