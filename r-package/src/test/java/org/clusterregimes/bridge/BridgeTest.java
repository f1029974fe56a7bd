package org.clusterregimes.bridge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BridgeTest {
  private static String finish(double job, String task) {
    Bridge.start(job, task);
    return Bridge.await(job, 60_000);
  }

  @Test
  void everyMethodIsOneThatRenjinCanCall() {
    Set<Class<?>> allowed =
        Set.of(double.class, double[].class, String.class, String[].class, void.class);
    Set<String> names = new HashSet<>();
    for (Method method : Bridge.class.getDeclaredMethods()) {
      if (Modifier.isPublic(method.getModifiers())) {
        assertTrue(Modifier.isStatic(method.getModifiers()), method + " is not static");
        assertTrue(names.add(method.getName()), method + " is overloaded");
        assertTrue(allowed.contains(method.getReturnType()), method + " returns another type");
        assertTrue(
            allowed.containsAll(List.of(method.getParameterTypes())),
            method + " takes another type");
      }
    }
    assertTrue(names.contains("start"));
    assertEquals(0, Bridge.class.getConstructors().length);
  }

  @Test
  void aJobCarriesArraysThereAndBack() {
    double job = Bridge.open();
    Map.of("estimate", 3.0, "vcov", 4.0, "df", Double.POSITIVE_INFINITY, "level", 0.95)
        .forEach((name, value) -> Bridge.putNumbers(job, name, new double[] {value}));
    assertEquals("done", finish(job, "intervals"));
    assertArrayEquals(new double[] {3 + 2 * 1.959964}, Bridge.numbers(job, "conf.high"), 1e-5);
    Bridge.close(job);
  }

  @Test
  void badInputComesBackAsAMessageAndIsNotThrown() {
    double job = Bridge.open();
    Bridge.putNumbers(job, "effect.design.size", new double[] {1, 1});
    Bridge.putNumbers(job, "effect.design.terms", new double[1]);
    Bridge.putRows(
        job, "effect.design", 1, new double[] {1, 1, 1}, new double[] {0, Double.NaN, 1});
    assertEquals("failed", finish(job, "predict"));
    assertEquals("input", Bridge.text(job, "kind")[0]);
    assertTrue(Bridge.text(job, "message")[0].contains("finite"));
    Bridge.close(job);
  }
}
