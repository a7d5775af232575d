package rebateadvisor.precompute.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import rebateadvisor.solver.model.InvalidInputException;

class YamlNodeTest {
  @Test
  void keepsScalarsAsWritten() {
    YamlNode root = YamlNode.parse("a: 0.10\nb: 007\nc: 'null'\nd: null\ne: Yes", "f");

    assertThat(root.get("a").decimal()).isEqualTo(new BigDecimal("0.10"));
    assertThat(root.get("b").text()).isEqualTo("007");
    assertThat(root.get("c").text()).isEqualTo("null");
    assertThat(root.find("d")).isEmpty();
    assertThat(root.get("e").bool()).isTrue();
  }

  @Test
  void aFileOfCommentsIsAnEmptyMapping() {
    assertThat(YamlNode.parse("# nothing yet\n---\n", "f").entries()).isEmpty();
  }

  @Test
  void refusesASecondDocument() {
    assertThatThrownBy(() -> YamlNode.parse("a: 1\n---\na: 2", "f"))
        .hasMessageStartingWith("f:3: a second document");
  }

  @Test
  void refusesAnEscapeBeyondUnicode() {
    assertThatThrownBy(() -> YamlNode.parse("a: \"\\U99999999\"", "f"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("beyond the last Unicode character");
  }

  @Test
  void namesACodeFence() {
    assertThatThrownBy(() -> YamlNode.parse("```yaml\na: 1\n```", "f"))
        .hasMessageStartingWith("f:1: starts with a Markdown code fence");
  }

  @Test
  void refusesDeepNesting() {
    assertThatThrownBy(() -> YamlNode.parse("[".repeat(1_000_000), "f"))
        .hasMessage("f:1: nesting is over the limit of 32");
  }

  @Test
  void refusesAliasesThatExpandWithoutBound() {
    StringBuilder text = new StringBuilder("a0: &a0 [1, 1]\n");
    for (int i = 1; i < 80; i++) {
      text.append("a%s: &a%s [*a%s, *a%s]\n".formatted(i, i, i - 1, i - 1));
    }
    assertThatThrownBy(() -> YamlNode.parse(text.toString(), "f"))
        .hasMessageContaining("with aliases expanded");
    assertThatThrownBy(() -> YamlNode.parse("a: &a [*a]", "f"))
        .hasMessage("f:1: *a has no anchor before it");
  }

  @Test
  void pointsOutANoBreakSpace() {
    assertThatThrownBy(() -> YamlNode.parse("a: 1\nb:\u00a02\nc: 3", "f"))
        .hasMessageContaining("line 2 has a no-break space");
  }

  @Test
  void namesTheLineOfASyntaxError() {
    assertThatThrownBy(() -> YamlNode.parse("a: 1\nb: [1, 2\nc: 3", "f"))
        .hasMessageStartingWith("f:3: not valid YAML")
        .hasMessageContaining("from line 2");
  }
}
