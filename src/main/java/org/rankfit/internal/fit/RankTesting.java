package org.rankfit.internal.fit;

import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Signal;
import org.rankfit.internal.rank.Observations;
import org.rankfit.internal.rank.RankTest;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Schema;

/** Puts a reduced data set to the {@link RankTest}. */
final class RankTesting {
    private RankTesting() {}

    static Signal of(Engine engine, Reduced problem) {
        return new Signal(RankTest.run(
                RankTest.Device.of(engine),
                observations(engine, problem),
                problem.data().settings().delta()));
    }

    private static Observations observations(Engine engine, Reduced problem) {
        Scaled data = problem.data();
        Schema schema = data.schema();
        Axes targets = problem.targets();
        Dense explained = problem.features().projected();
        Dense residual = problem.residual();
        int varying = (int) IntStream.range(schema.regressors(), schema.width())
                .filter(j -> !data.isConstant(j))
                .count();
        Dense rounding = Blocks.row(IntStream.range(schema.regressors(), schema.width())
                .mapToDouble(data::tolerance)
                .toArray());
        boolean rotated = targets.isRotated() && problem.rank() > 0;
        return new Observations(
                problem.rank() + problem.degrees(),
                varying,
                rotated ? targets.standardise(explained) : explained,
                rotated ? targets.standardise(residual) : residual,
                rotated ? null : rounding,
                () -> standardisedFeatures(engine, problem.features()));
    }

    private static Dense standardisedFeatures(Engine engine, Span features) {
        Dense basis = features.basis();
        if (basis == null) {
            return features.axes().standardise(features.r());
        }
        try (Workspace workspace = Workspace.open(engine.forSmallJob(), 1, features.rank())) {
            return features.axes()
                    .standardise(workspace
                            .share(features.r())
                            .dotTranspose(workspace.share(basis))
                            .download()
                            .get(0));
        }
    }
}
