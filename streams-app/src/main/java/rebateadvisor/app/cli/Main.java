package rebateadvisor.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import rebateadvisor.app.cli.admin.BackupCommand;
import rebateadvisor.app.cli.admin.ModelsCommand;
import rebateadvisor.app.cli.admin.RestoreCommand;
import rebateadvisor.app.cli.admin.TokensCommand;
import rebateadvisor.app.cli.admin.TopicsCommand;
import rebateadvisor.app.cli.demo.DemoCommand;
import rebateadvisor.app.cli.design.CalibrateCommand;
import rebateadvisor.app.cli.design.ExportCommand;
import rebateadvisor.app.cli.design.GreeksCommand;
import rebateadvisor.app.cli.design.InitCommand;
import rebateadvisor.app.cli.design.SolveCommand;
import rebateadvisor.app.cli.evaluate.AuditCommand;
import rebateadvisor.app.cli.evaluate.BacktestCommand;
import rebateadvisor.app.cli.evaluate.OptimiseCommand;
import rebateadvisor.app.cli.evaluate.PlanCommand;
import rebateadvisor.app.cli.evaluate.ReportCommand;
import rebateadvisor.app.cli.evaluate.ReviewCommand;
import rebateadvisor.app.cli.evaluate.SimulateCommand;
import rebateadvisor.app.cli.evaluate.ValidateCommand;
import rebateadvisor.app.cli.pay.AdjustCommand;
import rebateadvisor.app.cli.pay.CloseCommand;
import rebateadvisor.app.cli.pay.ExcludeCommand;
import rebateadvisor.app.cli.pay.ExplainCommand;
import rebateadvisor.app.cli.pay.LedgerCommand;
import rebateadvisor.app.cli.pay.SettleCommand;
import rebateadvisor.app.cli.pay.StatementCommand;
import rebateadvisor.app.cli.pay.TermsCommand;
import rebateadvisor.app.cli.serve.FixGatewayCommand;
import rebateadvisor.app.cli.serve.ReplayCommand;
import rebateadvisor.app.cli.serve.ServeCommand;
import rebateadvisor.app.kafka.Cluster;
import rebateadvisor.app.kafka.OvertakenException;
import rebateadvisor.solver.model.InvalidInputException;

/** The entry point, and the one place where failures become messages and exit codes. */
@Command(
    name = "rebate-advisor",
    description =
        "Designs the least rebates that keep an option market maker one tick inside the best price,"
            + " and serves them as live advice.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    footer = {"%nExample:", "  rebate-advisor demo"})
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          InitCommand.class,
          CalibrateCommand.class,
          GreeksCommand.class,
          SolveCommand.class,
          ExportCommand.class,
          SimulateCommand.class,
          BacktestCommand.class,
          ValidateCommand.class,
          AuditCommand.class,
          OptimiseCommand.class,
          ReportCommand.class,
          PlanCommand.class,
          ReviewCommand.class,
          ServeCommand.class,
          TopicsCommand.class,
          ReplayCommand.class,
          FixGatewayCommand.class,
          ModelsCommand.class,
          StatementCommand.class,
          ExcludeCommand.class,
          LedgerCommand.class,
          ExplainCommand.class,
          SettleCommand.class,
          CloseCommand.class,
          AdjustCommand.class,
          TermsCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          TokensCommand.class,
          CompletionCommand.class,
          CommandLine.HelpCommand.class);

  private static final int MOST_ATTEMPTS = 3;

  private Main() {}

  public static void main(String[] args) throws IOException {
    if (Boolean.getBoolean("rebate.rehearsal")) {
      System.exit(Rehearsal.run());
    }
    // Not System.out, which would hide a failed write from checkError.
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    System.exit(run(out, new PrintWriter(System.err, true, UTF_8), args));
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    int exitCode =
        commandLine(args)
            .setExecutionStrategy(Main::executeUntilNotOvertaken)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((problem, unused) -> badUsage(problem))
            .setExecutionExceptionHandler((problem, command, unused) -> failed(problem, err))
            .execute(args);
    out.flush();
    err.flush();
    return exitCode;
  }

  /**
   * Reading every command's flags takes a third of a second, so it reads only those of the one
   * named.
   */
  static CommandLine commandLine(String... args) {
    List<Class<?>> named = new ArrayList<>(COMMANDS);
    named.removeAll(List.of(CompletionCommand.class, CommandLine.HelpCommand.class));
    named.removeIf(
        type ->
            args.length == 0
                || !requireNonNull(type.getAnnotation(Command.class)).name().equals(args[0]));
    CommandLine main = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(main::addSubcommand);
    return main.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
  }

  /**
   * The service's own settlement may begin while an operator corrects, and then stands back for a
   * while.
   */
  private static int executeUntilNotOvertaken(CommandLine.ParseResult command) {
    for (int attempt = 1; ; attempt++) {
      try {
        return new CommandLine.RunLast().execute(command);
      } catch (CommandLine.ExecutionException e) {
        if (attempt == MOST_ATTEMPTS || !(e.getCause() instanceof OvertakenException)) {
          throw e;
        }
        e.getCommandLine()
            .getErr()
            .println("note: another correction began meanwhile, so this one starts again");
      }
    }
  }

  private static int badUsage(ParameterException problem) {
    CommandLine command = problem.getCommandLine();
    PrintWriter err = command.getErr();
    if (command.getParent() == null && command.getParseResult().originalArgs().isEmpty()) {
      command.usage(err);
      return ExitCode.USAGE;
    }
    err.println("error: " + String.valueOf(problem.getMessage()).replaceFirst("^Error: ", ""));
    CommandLine.UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  private static int failed(Exception problem, PrintWriter err) {
    if (problem instanceof InvalidInputException) {
      err.println("error: " + problem.getMessage());
      return ExitCode.USAGE;
    }
    if (problem instanceof IOException
        || problem instanceof UncheckedIOException
        || problem instanceof KafkaException) {
      err.println("error: " + causes(problem));
      Cluster.remedy(problem).ifPresent(err::println);
    } else {
      // Anything else is a bug of ours, and the trace is what its report needs.
      problem.printStackTrace(err);
    }
    return ExitCode.SOFTWARE;
  }

  private static String causes(Throwable problem) {
    StringBuilder text = new StringBuilder(String.valueOf(problem.getMessage()));
    for (Throwable cause = problem.getCause(); cause != null; cause = cause.getCause()) {
      String message = cause.getMessage();
      if (message != null && text.indexOf(message) < 0) {
        text.append(": ").append(message);
      }
    }
    return text.toString();
  }

  /** The version that the build wrote into the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"rebate-advisor " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
