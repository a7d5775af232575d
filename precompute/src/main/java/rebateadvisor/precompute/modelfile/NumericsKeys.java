package rebateadvisor.precompute.modelfile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import rebateadvisor.precompute.text.Decimals;
import rebateadvisor.precompute.yaml.YamlNode;
import rebateadvisor.solver.design.MethodChoice;
import rebateadvisor.solver.model.Book;
import rebateadvisor.solver.model.Numerics;

/** The key {@code numerics}, read and written, and the choice of a method that it leaves open. */
final class NumericsKeys {
  private static final String ALLOWANCE = "averaging_allowance";

  private NumericsKeys() {}

  /** A method left out reads as joint, until {@link #choose} has seen the whole book. */
  static Numerics read(YamlNode numerics, boolean payable) {
    numerics.allowKeys("time_steps", "delta_resolution", "vega_resolution", "method", ALLOWANCE);
    Optional<Numerics.Method> method =
        numerics.find("method").map(node -> node.oneOf(List.of(Numerics.Method.values())));
    double allowance =
        numerics
            .find(ALLOWANCE)
            .map(NumericsKeys::allowance)
            .orElse(defaultAllowance(payable, method.orElse(Numerics.Method.JOINT)));
    return numerics.checked(
        () ->
            new Numerics(
                numerics.find("time_steps").map(YamlNode::integer).orElse(null),
                numerics
                    .find("delta_resolution")
                    .map(YamlNode::decimal)
                    .orElse(Numerics.DEFAULT.deltaResolution()),
                numerics.find("vega_resolution").map(YamlNode::decimal).orElse(null),
                method.orElse(Numerics.Method.JOINT),
                method.isPresent() ? allowance : 0));
  }

  /** The book as read or, if the file names no method and the joint one is too large, averaged. */
  static Book choose(YamlNode root, Book book, Consumer<String> notices) {
    Optional<String> why =
        find(root, "method").isPresent() ? Optional.empty() : MethodChoice.whyNotJoint(book);
    if (why.isEmpty()) {
      return book;
    }
    double allowance =
        find(root, ALLOWANCE).map(NumericsKeys::allowance).orElse(Numerics.USUAL_ALLOWANCE);
    notices.accept(
        "%s, so the averaged method is used, an approximation, with numerics.%s: %s; set numerics.method to choose for yourself"
            .formatted(why.get(), ALLOWANCE, Decimals.format(Decimals.shortest(allowance))));
    return book.withNumerics(book.numerics().averaged(allowance));
  }

  static void write(Book book, ObjectNode root) {
    Numerics numerics = book.numerics();
    ObjectNode node = root.objectNode();
    if (numerics.timeSteps() != null) {
      node.put("time_steps", numerics.timeSteps());
    }
    ModelTree.putUnlessDefault(
        node, "delta_resolution", numerics.deltaResolution(), Numerics.DEFAULT.deltaResolution());
    ModelTree.put(node, "vega_resolution", numerics.vegaResolution());
    // A large joint model must say so, or it would be read back as averaged.
    if (numerics.method() == Numerics.Method.AVERAGED
        || MethodChoice.whyNotJoint(book).isPresent()) {
      node.put("method", numerics.method().label());
    }
    if (numerics.averagingAllowance() > 0
        || defaultAllowance(book.rebate().payable(), numerics.method()) > 0) {
      ModelTree.put(node, ALLOWANCE, numerics.averagingAllowance());
    }
    if (!node.isEmpty()) {
      root.set("numerics", node);
    }
  }

  private static double defaultAllowance(boolean payable, Numerics.Method method) {
    return payable && method == Numerics.Method.AVERAGED ? Numerics.USUAL_ALLOWANCE : 0;
  }

  private static Optional<YamlNode> find(YamlNode root, String key) {
    return root.find("numerics").flatMap(numerics -> numerics.find(key));
  }

  private static double allowance(YamlNode node) {
    if (node.number() < 0 || node.number() > Numerics.MAX_ALLOWANCE) {
      throw node.mustBe("a share from 0 to " + Numerics.MAX_ALLOWANCE);
    }
    return node.number();
  }
}
