library(testthat)
library(clusterregimes)

test_check("clusterregimes")
