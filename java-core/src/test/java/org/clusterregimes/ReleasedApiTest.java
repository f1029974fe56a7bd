package org.clusterregimes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
  private static final Path RELEASED = Path.of("../config/released/java-api.txt");

  /** Left for whoever makes a release to copy over the listing. */
  private static final Path CURRENT = Path.of("target/java-api.txt");

  private static final Pattern HIDDEN_TYPE =
      Pattern.compile("\\b(score|(data|estimate|learn|regime)\\.[a-z]+)\\.[A-Z]");

  @Test
  void everyReleasedSignatureStands() throws IOException, IllegalAccessException {
    Set<String> current = new TreeSet<>();
    Set<String> exported = ArchitectureTest.exportedPackages();
    for (JavaClass type : ArchitectureTest.CLASSES) {
      if (exported.contains(type.getPackageName()) && Signatures.isVisible(type.reflect())) {
        current.addAll(Signatures.of(type.reflect()));
      }
    }
    current.removeIf(line -> HIDDEN_TYPE.matcher(line).find());
    Files.write(CURRENT, current);
    List<String> lost = new ArrayList<>(Files.readAllLines(RELEASED));
    assertFalse(lost.isEmpty());
    lost.removeAll(current);
    assertEquals(List.of(), lost, "These released signatures have gone or changed.");
  }
}
