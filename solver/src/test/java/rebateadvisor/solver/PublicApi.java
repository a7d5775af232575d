package rebateadvisor.solver;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rebateadvisor.solver.model.Model;

/**
 * The solver's public surface, a line for each fact that a program may rest on. Run it with a
 * release's classes on the class path to print that release's list.
 */
public final class PublicApi {
  static final String TYPE = " is a public ";
  static final String MUST_IMPLEMENT = " must implement ";

  private PublicApi() {}

  public static void main(String[] args) throws Exception {
    lines().forEach(System.out::println);
  }

  static SortedSet<String> lines() throws IOException, URISyntaxException, ClassNotFoundException {
    Path root = Path.of(Model.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    SortedSet<String> lines = new TreeSet<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        String name = root.relativize(file).toString().replace(".class", "").replace('/', '.');
        Class<?> type = Class.forName(name, false, PublicApi.class.getClassLoader());
        if (isPublic(type) && !name.startsWith("rebateadvisor.solver.internal.")) {
          facts(type).forEach(fact -> lines.add(shorten(type.getName() + fact)));
        }
      }
    }
    return lines;
  }

  private static boolean isPublic(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
  }

  private static Stream<String> facts(Class<?> type) {
    Stream.Builder<String> facts = Stream.builder();
    boolean open = !Modifier.isFinal(type.getModifiers()) && !type.isSealed();
    facts.add(TYPE + (type.isInterface() ? "interface" : "class"));
    if (open) {
      facts.add(" may be extended");
    }
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()),
            Arrays.stream(type.getGenericInterfaces()))
        .filter(parent -> !parent.equals(Object.class))
        .forEach(parent -> facts.add(" extends " + parent.getTypeName()));
    Stream.<Member[]>of(
            type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
        .flatMap(Arrays::stream)
        .filter(member -> !member.isSynthetic())
        .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
        .forEach(
            member -> {
              facts.add(" has " + signature(member));
              if (open && Modifier.isAbstract(member.getModifiers())) {
                facts.add(MUST_IMPLEMENT + signature(member));
              }
            });
    return facts.build();
  }

  private static String signature(Member member) {
    String modifiers =
        Modifier.toString(member.getModifiers() & (Modifier.PROTECTED | Modifier.STATIC));
    if (member instanceof Field field) {
      return (modifiers + " " + field.getGenericType().getTypeName() + " " + field.getName())
          .strip();
    }
    Executable call = (Executable) member;
    String name =
        call instanceof Constructor<?>
            ? "new"
            : ((Method) call).getGenericReturnType().getTypeName() + " " + call.getName();
    String thrown =
        call.getExceptionTypes().length == 0
            ? ""
            : " throws " + names(call.getGenericExceptionTypes());
    return (modifiers + " " + name + "(" + names(call.getGenericParameterTypes()) + ")" + thrown)
        .strip();
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }

  private static String shorten(String line) {
    return line.replaceAll("rebateadvisor\\.solver\\.|java\\.(lang|util)\\.(?=[A-Z])", "");
  }
}
