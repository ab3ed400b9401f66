/**
 * Rank-adaptive multivariate regression and linear system identification.
 *
 * <p>JCuda and the libraries for plots, other programs' files and Spark are not required: the module reads those that
 * it finds, on the module path or the class path.
 */
module org.rankfit {
    requires transitive ejml.core;
    requires static transitive org.jspecify;
    requires ch.randelshofer.fastdoubleparser;
    requires com.sun.jna;
    requires de.siegmar.fastcsv;
    requires ejml.ddense;
    requires jdk.management;
    requires org.apache.commons.numbers.gamma;
    requires tools.jackson.core;
    requires static java.desktop;

    exports org.rankfit;
    exports org.rankfit.device;
    exports org.rankfit.io;
    exports org.rankfit.spark;
    exports org.rankfit.sweep;
    exports org.rankfit.theory;
}
