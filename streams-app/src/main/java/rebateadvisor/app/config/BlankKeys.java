package rebateadvisor.app.config;

import rebateadvisor.precompute.yaml.YamlNode;

/** A key with no value counts as left out, which for a limit on pay would lift it unseen. */
final class BlankKeys {
  private BlankKeys() {}

  static void refuse(YamlNode mapping) {
    mapping
        .entries()
        .forEach(
            (key, value) -> {
              if (mapping.find(key).isEmpty()) {
                throw value.mustBe("given a value, or left out");
              }
            });
  }
}
