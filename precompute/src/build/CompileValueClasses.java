import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javax.tools.ToolProvider;
import net.openhft.chronicle.core.values.LongValue;
import net.openhft.chronicle.hash.VanillaGlobalMutableState;
import net.openhft.chronicle.values.Values;

/**
 * Run by the build. Chronicle Map writes and compiles these classes in every process that does not
 * find them, which takes seconds. So they are compiled once, into our jar.
 */
final class CompileValueClasses {
  private CompileValueClasses() {}

  /** Takes the directories for the sources and for the classes. */
  public static void main(String[] args) throws IOException {
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
    System.setProperty("chronicle.values.dumpCode", "true");
    Path sources = Files.createDirectories(Path.of(args[0]));
    List<String> words =
        new ArrayList<>(List.of("--release", "17", "-proc:none", "-nowarn", "-d", args[1]));
    words.add(save(sources, () -> Values.nativeClassFor(VanillaGlobalMutableState.class)));
    words.add(save(sources, () -> Values.nativeClassFor(LongValue.class)));
    words.add(save(sources, () -> Values.heapClassFor(LongValue.class)));
    // It warns that the sources use Unsafe, which cannot be turned off.
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    if (ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, words.toArray(String[]::new))
        != 0) {
      throw new IOException(messages.toString(StandardCharsets.UTF_8));
    }
  }

  /** Chronicle prints the source of each class that it makes. */
  private static String save(Path sources, Supplier<Class<?>> make) throws IOException {
    ByteArrayOutputStream source = new ByteArrayOutputStream();
    System.setOut(new PrintStream(source, true, StandardCharsets.UTF_8));
    String name = make.get().getSimpleName();
    return Files.write(sources.resolve(name + ".java"), source.toByteArray()).toString();
  }
}
