package org.clusterregimes;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  @Test
  void dependenciesPointOneWay() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String name : List.of("estimate", "simulate", "regime", "learn", "data", "run")) {
      layers = layers.layer(name).definedBy("org.clusterregimes." + name);
    }
    layers
        .whereLayer("estimate")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("simulate")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("regime")
        .mayOnlyBeAccessedByLayers("estimate")
        .whereLayer("learn")
        .mayOnlyBeAccessedByLayers("estimate")
        .whereLayer("data")
        .mayOnlyBeAccessedByLayers("estimate", "simulate", "regime", "learn")
        .ensureAllClassesAreContainedInArchitecture()
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("org.clusterregimes"));
  }
}
