package rebateadvisor.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rebateadvisor.precompute.text.AtomicFiles;
import rebateadvisor.precompute.text.FileErrors;
import rebateadvisor.solver.exchange.Audit;
import rebateadvisor.solver.model.InvalidInputException;
import rebateadvisor.solver.model.Model;
import rebateadvisor.solver.model.RiskProfile;

@Command(
    name = "audit",
    description =
        "Shows what the maker does under the schedule in rebate.existing, where it fails the"
            + " target, and where it overpays.",
    footer = {"%nExample:", "  rebate-advisor audit examples/exchange.yaml --csv rows.csv"})
final class AuditCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private ModelInput input;

  @Option(names = "--csv", paramLabel = "FILE.csv", description = "Write every row to this file.")
  private @Nullable Path csv;

  @Option(names = "--json", description = "Print the totals and every finding as one JSON object.")
  private boolean json;

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "A risk profile's maker, in place of the book's own.")
  private @Nullable String profile;

  @Override
  public Integer call() throws IOException {
    Model model = input.read();
    if (csv != null) {
      input.requireWritable("--csv", csv);
    }
    Model audited = profile == null ? model : forProfile(model, profile);
    Audit audit = input.solve(threads -> Audit.of(audited, threads));
    if (csv != null) {
      try {
        AtomicFiles.write(csv, AuditCsv.of(audit));
      } catch (IOException e) {
        throw new InvalidInputException("cannot write " + csv + ": " + FileErrors.reason(e), e);
      }
    }
    AuditReport report = new AuditReport(model, profile, audit);
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(report.json());
    } else {
      report.print(out);
    }
    out.flush();
    PrintWriter err = spec.commandLine().getErr();
    audit.design().summary().warnings().forEach(warning -> err.println("warning: " + warning));
    audit.design().failure().ifPresent(why -> err.println("warning: the designed schedule " + why));
    return ExitCode.OK;
  }

  private static Model forProfile(Model model, String name) {
    List<RiskProfile> profiles = model.book().roster().profiles();
    return profiles.stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .map(model::forProfile)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "--profile must be one of %s, but is %s"
                        .formatted(profiles.stream().map(RiskProfile::name).toList(), name)));
  }
}
