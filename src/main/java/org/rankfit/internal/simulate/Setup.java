package org.rankfit.internal.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;
import org.rankfit.internal.host.Philox;
import org.rankfit.internal.seam.RandomStream;

/** What all trials of a cell share: the true A, and X if it is fixed. Threads share it, and none may change it. */
public final class Setup {
    private static final Recent<Setup> SETUPS = new Recent<>();
    private static final Recent<HostSvd> VECTORS = new Recent<>();
    private static final Recent<Design> DESIGNS = new Recent<>();

    /** Aᵀ = left · right, which are dx × r with orthogonal columns, and r × dy with orthonormal rows. */
    record Factors(Dense left, Dense right) {}

    /** A = vectorsᵀ · values · vectors, for an orthogonal d × d matrix and an r × r one that zeros extend. */
    record Eigen(Dense values, Dense vectors) {}

    private final Cell cell;
    private final @Nullable Design design;
    private final @Nullable Eigen eigen;
    private final @Nullable Factors factors;
    private final Dense coefficients;
    private final double squaredNorm;

    private Setup(Cell cell) {
        this.cell = cell;
        design = design(cell);
        if (cell.matrix() != null) {
            eigen = null;
            factors = null;
            coefficients = cell.matrix().values();
        } else {
            factors = factors(cell, design);
            eigen = cell.isSystem() && cell.noise() == Noise.GAUSSIAN && cell.hasWhiteNoise() ? eigen(factors) : null;
            coefficients = Blocks.product(factors.left(), factors.right()).transpose();
        }
        squaredNorm = HostAlgebra.sumOfSquares(coefficients);
    }

    /** For a cell that has passed {@link Cell#require}. */
    public static Setup of(Cell cell) {
        return SETUPS.get(cell, () -> new Setup(cell));
    }

    /** The true A, dy × dx. */
    public Dense coefficients() {
        return coefficients;
    }

    /** ‖A‖²_F, which relative errors are divided by. */
    public double squaredNorm() {
        return squaredNorm;
    }

    /** Σ, or XᵀX/n for a fixed X. A system has none: its states' covariance comes from the Gramian of A. */
    public Dense covariance() {
        if (cell.isSystem()) {
            throw new IllegalStateException("a system has no covariance of its own");
        }
        if (design == null) {
            return cell.covariance().matrix(cell.dx());
        }
        Dense gram = Blocks.product(design.factor().transpose(), design.factor());
        Arrays.setAll(gram.values(), i -> gram.values()[i] / (double) cell.n());
        return gram;
    }

    Cell cell() {
        return cell;
    }

    @Nullable
    Design design() {
        return design;
    }

    /** Null if A was given. */
    @Nullable
    Factors factors() {
        return factors;
    }

    /** Null unless this is a system whose noise looks the same in A's eigenbasis. */
    @Nullable
    Eigen eigen() {
        return eigen;
    }

    private static Eigen eigen(Factors symmetric) {
        Dense vectors = HostAlgebra.completed(symmetric.right().transpose()).transpose();
        return new Eigen(Blocks.product(symmetric.right(), symmetric.left()), vectors);
    }

    private static @Nullable Design design(Cell cell) {
        if (cell.design() != null) {
            return cell.design().asDesign();
        }
        if (!cell.hasFixedDesign()) {
            return null;
        }
        RandomStream stream = Streams.design(cell);
        return DESIGNS.get(
                stream, () -> Design.of(cell.covariance().colour(random(stream, true, cell.n(), cell.dx()))));
    }

    private static Factors factors(Cell cell, @Nullable Design design) {
        RandomStream stream = Streams.truth(cell);
        HostSvd uniform = VECTORS.get(
                List.of(stream, cell.rank()),
                () -> LeadingVectors.of(random(stream, false, cell.dy(), cell.dx()), cell.rank()));
        Dense rightVectors =
                switch (cell.scenario()) {
                    case REGRESSION -> uniform.v();
                    case SYSTEM -> uniform.u();
                    case ALIGNMENT ->
                        shifted(
                                HostAlgebra.svd(Objects.requireNonNull(design).factor())
                                        .v(),
                                cell);
                };
        double decay = Objects.requireNonNull(cell.decay());
        double[] values = new double[cell.rank()];
        Arrays.setAll(values, j -> StrictMath.pow(j + (cell.isSystem() ? 2 : 1), -decay));
        return new Factors(
                HostAlgebra.scaleColumns(rightVectors, values), uniform.u().transpose());
    }

    /** Column j is column (j + shift) mod dx of X's right singular vectors. */
    private static Dense shifted(Dense vectors, Cell cell) {
        Dense shifted = new Dense(cell.dx(), cell.rank());
        for (int i = 0; i < cell.dx(); i++) {
            for (int j = 0; j < cell.rank(); j++) {
                shifted.set(i, j, vectors.get(i, (j + cell.shift()) % cell.dx()));
            }
        }
        return shifted;
    }

    private static Dense random(RandomStream stream, boolean normal, long rows, int columns) {
        int size = Checks.elements("a random matrix", rows, columns);
        int blocks = (size + 3) / 4;
        double[] values = new double[4 * blocks];
        if (normal) {
            new Philox().normals(stream, 0, 0, blocks, values);
        } else {
            new Philox().uniforms(stream, 0, 0, blocks, values);
        }
        return new Dense((int) rows, columns, Arrays.copyOf(values, size));
    }
}
