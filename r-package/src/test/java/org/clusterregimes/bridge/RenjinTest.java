package org.clusterregimes.bridge;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineManager;
import javax.script.ScriptException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Uses only javax.script, so the default build compiles and lints it without Renjin. */
@EnabledIfSystemProperty(
    named = "conformance.script",
    matches = ".+",
    disabledReason = "Only the renjin profile has Renjin.")
class RenjinTest {
  @Test
  void theThreeEstimatorsGiveTheNumbersThatGnuRGives() throws IOException, ScriptException {
    ScriptEngine renjin = new ScriptEngineManager().getEngineByName("Renjin");
    assertNotNull(renjin, "Renjin's script engine is not on the class path.");
    renjin.eval(Files.readString(Path.of(System.getProperty("conformance.script"))));
    assertTrue(renjin.eval("verdict").toString().contains("conforms on Renjin"));
  }
}
