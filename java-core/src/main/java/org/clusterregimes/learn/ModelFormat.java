package org.clusterregimes.learn;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;

/**
 * A model as a flat array of numbers, which R can save. Saved fits hold these arrays, so a kind's
 * position and layout never change: a new layout is a new kind.
 */
public final class ModelFormat {
  /** The first number of a model is the position of its kind here. */
  enum Kind {
    TABLE(TableModel::read),
    LINEAR(LinearModel::read),
    CELLS(CellModel::read),
    ADDITIVE(AdditiveModel::read),
    TREES(TreeEnsemble::read),
    BLEND(Blend::read);

    private final Function<Reader, Model> reader;

    Kind(Function<Reader, Model> reader) {
      this.reader = reader;
    }
  }

  private ModelFormat() {}

  public static double[] encode(Model model) {
    Writer out = new Writer();
    model.write(out);
    return out.numbers.build().toArray();
  }

  public static Model decode(double[] numbers) {
    return new Reader(numbers).model();
  }

  /** Appends numbers. Arrays and lists start with their length. */
  public static final class Writer {
    private final DoubleStream.Builder numbers = DoubleStream.builder();

    private Writer() {}

    Writer number(double value) {
      numbers.add(value);
      return this;
    }

    Writer choice(Enum<?> value) {
      return number(value.ordinal());
    }

    Writer numbers(double[] values) {
      number(values.length);
      Arrays.stream(values).forEach(numbers);
      return this;
    }

    Writer integers(int[] values) {
      return numbers(Arrays.stream(values).asDoubleStream().toArray());
    }

    <T> Writer list(List<T> items, BiConsumer<T, Writer> writer) {
      number(items.size());
      items.forEach(item -> writer.accept(item, this));
      return this;
    }
  }

  /** Reads what a writer wrote, in the same order. */
  static final class Reader {
    private final DoubleBuffer numbers;

    private Reader(double[] numbers) {
      this.numbers = DoubleBuffer.wrap(numbers);
    }

    double number() {
      InputException.require(numbers.hasRemaining(), "The saved rule is incomplete. Fit it again.");
      return numbers.get();
    }

    int integer() {
      return (int) number();
    }

    <T> T choice(T[] options) {
      int index = integer();
      InputException.require(
          index >= 0 && index < options.length,
          "The saved rule is of a kind that this release does not know. Update clusterregimes.");
      return options[index];
    }

    double[] numbers() {
      return Vectors.of(integer(), i -> number());
    }

    int[] integers() {
      return Arrays.stream(numbers()).mapToInt(value -> (int) value).toArray();
    }

    <T> List<T> list(Function<Reader, T> reader) {
      List<T> items = new ArrayList<>();
      for (int left = integer(); left > 0; left--) {
        items.add(reader.apply(this));
      }
      return items;
    }

    Model model() {
      return choice(Kind.values()).reader.apply(this);
    }
  }
}
