/**
 * The exported packages are the API, which every later release keeps. The others are machinery, and
 * may change at any time, as may a member whose signature names one of their types.
 */
// Commons Math 3 and Commons RNG are not modules of their own.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module org.clusterregimes {
  requires static transitive org.jspecify;
  requires commons.math3;
  requires transitive org.apache.commons.rng.api;
  requires org.apache.commons.rng.core;
  requires org.apache.commons.rng.sampling;

  exports org.clusterregimes.data;
  exports org.clusterregimes.estimate;
  exports org.clusterregimes.learn;
  exports org.clusterregimes.regime;
  exports org.clusterregimes.run;
  exports org.clusterregimes.simulate;
}
