package rebateadvisor.app.security;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** One operation of one user on one resource. A name that ends in * is a prefix. */
record Grant(String user, ResourceType type, String name, AclOperation operation) {
  /** Those in the table of docs/operating/security.md. */
  static List<Grant> documented() throws IOException {
    List<Grant> grants = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("../docs/operating/security.md"))) {
      String[] cells = line.replace("`", "").split(" *\\| *", -1);
      if (cells.length == 6 && cells[2].matches("Topic|Group|TransactionalId")) {
        for (String name : cells[3].split(", ", -1)) {
          for (String operation : cells[4].split(", ", -1)) {
            grants.add(
                new Grant(
                    cells[1],
                    ResourceType.fromString(constant(cells[2])),
                    name,
                    AclOperation.fromString(constant(operation))));
          }
        }
      }
    }
    return grants;
  }

  private static String constant(String camelCase) {
    return camelCase.replaceAll("(?<=.)(?=[A-Z])", "_");
  }

  AclBinding binding() {
    return new AclBinding(
        new ResourcePattern(
            type,
            name.replace("*", ""),
            name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL),
        new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW));
  }

  boolean covers(Grant use) {
    return user.equals(use.user)
        && type == use.type
        && operation == use.operation
        && (name.endsWith("*")
            ? use.name.startsWith(name.replace("*", ""))
            : name.equals(use.name));
  }
}
