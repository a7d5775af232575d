package rebateadvisor.precompute.yaml;

import rebateadvisor.solver.model.InvalidInputException;

/** Bad input whose message already says where it is. */
final class YamlException extends InvalidInputException {
  YamlException(String source, int line, String problem) {
    super(source + ":" + line + ": " + problem);
  }
}
