package org.clusterregimes.learn;

import java.util.function.Consumer;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.clusterregimes.learn.saved.ModelLayouts;
import org.clusterregimes.learn.saved.NumberReader;
import org.clusterregimes.learn.saved.NumberWriter;

/** A model as a flat array of numbers, which R can save. Every later release reads it. */
public final class ModelFormat {
  private ModelFormat() {}

  public static double[] encode(Model model) {
    NumberWriter numbers = new NumberWriter();
    model.write(new Writer(own -> ModelLayouts.write(own, numbers, ModelFormat::encode)));
    return numbers.toArray();
  }

  public static Model decode(double[] numbers) {
    return ModelLayouts.read(new NumberReader(numbers));
  }

  /** Takes a model that is being saved. A model that wraps another passes it on. */
  public static final class Writer {
    private final Consumer<Model> layout;

    private Writer(Consumer<Model> layout) {
      this.layout = layout;
    }

    /** Not API. */
    @SuppressWarnings("exports")
    public void add(BuiltInModel model) {
      take(model);
    }

    void take(Model model) {
      layout.accept(model);
    }
  }
}
