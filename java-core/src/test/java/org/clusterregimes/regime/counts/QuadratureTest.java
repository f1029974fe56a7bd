package org.clusterregimes.regime.counts;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Modifier;
import java.util.List;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class QuadratureTest {
  @Test
  void threadsThatWantDifferentRulesAllIntegrateExactly() {
    List<Double> integrals =
        Workers.of(16)
            .map(
                64,
                degree -> {
                  double[] sum = new double[1];
                  new Quadrature(degree + 1)
                      .visit(
                          0,
                          1,
                          (node, weight) ->
                              sum[0] += weight * (degree + 1) * Math.pow(node, degree));
                  return sum[0];
                });
    integrals.forEach(integral -> assertEquals(1, integral, 1e-12));
  }

  /** A race shows only now and then, so the cause is ruled out too. */
  @Test
  void noLibraryObjectIsStatic() {
    List<String> shared =
        new ClassFileImporter()
            .importPackages("org.clusterregimes").stream()
                .flatMap(type -> type.getFields().stream())
                .filter(
                    field ->
                        Modifier.isStatic(field.reflect().getModifiers())
                            && field.getRawType().getName().startsWith("org.apache"))
                .map(field -> field.getOwner().getSimpleName() + "." + field.getName())
                .toList();
    assertEquals(List.of(), shared);
  }
}
