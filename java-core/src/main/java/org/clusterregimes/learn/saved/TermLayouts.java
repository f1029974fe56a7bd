package org.clusterregimes.learn.saved;

import java.util.List;
import org.clusterregimes.learn.additive.BoxTerm;
import org.clusterregimes.learn.additive.LevelTerm;
import org.clusterregimes.learn.additive.ProductTerm;
import org.clusterregimes.learn.additive.SplineTerm;
import org.clusterregimes.learn.additive.Term;
import org.clusterregimes.learn.features.Standardised;

/** How each term of an additive model is written and read. As for models, no layout changes. */
final class TermLayouts {
  private enum Kind {
    SPLINE,
    LEVEL,
    PRODUCT,
    BOX
  }

  private TermLayouts() {}

  static void write(Term term, NumberWriter out) {
    if (term instanceof SplineTerm spline) {
      out.choice(Kind.SPLINE).number(spline.feature()).numbers(spline.knots());
    } else if (term instanceof LevelTerm level) {
      out.choice(Kind.LEVEL).number(level.feature()).number(level.width());
    } else if (term instanceof ProductTerm product) {
      out.choice(Kind.PRODUCT);
      for (Standardised factor : List.of(product.left(), product.right())) {
        out.number(factor.feature()).number(factor.centre()).number(factor.scale());
      }
    } else {
      out.choice(Kind.BOX);
      out.list(
          ((BoxTerm) term).sides(),
          side ->
              out.number(side.feature())
                  .flag(side.categorical())
                  .number(side.from())
                  .number(side.to())
                  .flag(side.first()));
    }
  }

  static Term read(NumberReader in) {
    return switch (in.choice(Kind.values())) {
      case SPLINE -> new SplineTerm(in.integer(), in.numbers());
      case LEVEL -> new LevelTerm(in.integer(), in.integer());
      case PRODUCT -> new ProductTerm(readFactor(in), readFactor(in));
      case BOX ->
          new BoxTerm(
              in.list(
                  () ->
                      new BoxTerm.Side(
                          in.integer(), in.flag(), in.number(), in.number(), in.flag())));
    };
  }

  private static Standardised readFactor(NumberReader in) {
    return new Standardised(in.integer(), in.number(), in.number());
  }
}
