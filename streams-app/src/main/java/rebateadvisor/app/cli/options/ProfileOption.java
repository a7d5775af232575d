package rebateadvisor.app.cli.options;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rebateadvisor.precompute.modelfile.ModelVersion;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RiskProfile;

/** The flag {@code --profile}, for commands about one maker of a model. */
public final class ProfileOption {
  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "One of the model's risk profiles, in place of its own maker.")
  private @Nullable String name;

  public @Nullable String name() {
    return name;
  }

  /** The model with the chosen maker alone. */
  public Model select(Model model) {
    List<RiskProfile> profiles = model.book().roster().profiles();
    if (name == null) {
      return model.withBook(model.book().withOnlyMaker(model.book().maker()));
    }
    List<String> names = profiles.stream().map(RiskProfile::name).toList();
    if (!names.contains(name)) {
      throw new InvalidInputException(
          "--profile must be one of %s, but is %s".formatted(names, name));
    }
    return model.forProfile(profiles.get(names.indexOf(name)));
  }

  /** Names the book, the version of its whole model, and the profile. */
  public String describe(Model model) {
    return "%s, model %s%s"
        .formatted(
            model.book().name(), ModelVersion.of(model), name == null ? "" : ", profile " + name);
  }
}
