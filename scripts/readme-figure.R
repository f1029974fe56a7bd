# Redraws the README's figure, from the README's own first example.
library(clusterregimes)
lines <- readLines("README.md")
first <- match("```r", lines) + 1
plot <- source(exprs = parse(text = lines[first:match("plot(fit)", lines)]), local = new.env())$value
ggplot2::ggsave("man/figures/README-rules.png", plot, width = 6.5, height = 4, dpi = 96)
