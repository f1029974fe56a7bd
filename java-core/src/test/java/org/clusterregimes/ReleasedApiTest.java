package org.clusterregimes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
  private static final Path RELEASED = Path.of("../config/released/java-api.txt");

  /** Left for whoever makes a release to copy over the listing. */
  private static final Path CURRENT = Path.of("target/java-api.txt");

  @Test
  void everyReleasedSignatureStands() throws IOException, IllegalAccessException {
    Set<String> current = new TreeSet<>();
    for (JavaClass type : new ClassFileImporter().withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("org.clusterregimes")) {
      if (Signatures.isVisible(type.reflect())) {
        current.addAll(Signatures.of(type.reflect()));
      }
    }
    Files.write(CURRENT, current);
    List<String> lost = new ArrayList<>(Files.readAllLines(RELEASED));
    assertFalse(lost.isEmpty());
    lost.removeAll(current);
    assertEquals(List.of(), lost, "These released signatures have gone or changed.");
  }
}
