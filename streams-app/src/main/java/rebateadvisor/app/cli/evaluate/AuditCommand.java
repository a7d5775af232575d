package rebateadvisor.app.cli.evaluate;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rebateadvisor.app.cli.options.ModelInput;
import rebateadvisor.app.cli.options.ProfileOption;
import rebateadvisor.app.cli.output.PrintingCommand;
import rebateadvisor.solver.exchange.Audit;
import rebateadvisor.solver.model.Model;

@Command(
    name = "audit",
    description =
        "Shows what the maker does under the schedule in rebate.existing, where it fails the"
            + " target, and where it overpays.",
    footer = {"%nExample:", "  rebate-advisor audit examples/exchange.yaml --csv rows.csv"})
public final class AuditCommand extends PrintingCommand {

  @Mixin private ModelInput input;

  @Option(names = "--csv", paramLabel = "FILE.csv", description = "Write every row to this file.")
  private @Nullable Path csv;

  @Option(names = "--json", description = "Print the totals and every finding as one JSON object.")
  private boolean json;

  @Mixin private ProfileOption profile;

  @Override
  protected void run() throws IOException {
    Model model = input.read();
    if (csv != null) {
      input.requireWritable("--csv", csv);
    }
    Model audited = profile.select(model);
    Audit audit = input.solve(threads -> Audit.of(audited, threads));
    if (csv != null) {
      AuditCsv.write(audit, csv);
    }
    AuditReport report = new AuditReport(model, profile.name(), audit);

    if (json) {
      out().println(report.json());
    } else {
      report.print(out());
    }
    out().flush();

    audit.design().summary().warnings().forEach(this::warn);
    audit.design().failure().ifPresent(why -> warn("the designed schedule " + why));
  }
}
