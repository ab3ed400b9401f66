package org.rankfit.internal.cpu.lanes;

import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import java.util.Arrays;
import org.rankfit.internal.cpu.EigenSolver;
import org.rankfit.internal.host.HostBuffer;

/** {@link Householder}, and then {@link Laguerre} or {@link ShiftedQr}, on each group. */
final class LaneEigenSolver implements EigenSolver {
    private static final int STRIP = Householder.STRIP;

    private final LaneKernels kernels;

    LaneEigenSolver(LaneKernels kernels) {
        this.kernels = kernels;
    }

    @Override
    public void largest(HostBuffer symmetric, HostBuffer out) {
        int n = symmetric.rows();
        HostBuffer bands = kernels.allocate(Householder.BAND_ROWS, n);
        kernels.forEachGroup(work(n), g -> {
            Householder.reduce(n, HostBuffer.group(symmetric, g), HostBuffer.group(bands, g));
            Laguerre.largest(n, HostBuffer.group(bands, g), HostBuffer.group(out, g));
        });
        kernels.release(bands);
    }

    @Override
    public Eigenpairs begin(HostBuffer symmetric, boolean overlap) {
        return new Pairs(symmetric);
    }

    private static double work(int size) {
        return (double) size * size * size;
    }

    private final class Pairs implements Eigenpairs {
        private final int n;
        private final HostBuffer reflectors;
        private final HostBuffer bands;
        private final HostBuffer log;

        /** For each lane, the positions of its settled eigenvalues, from the largest down. */
        private final HostBuffer order;

        private final ShiftedQr[] iterations;

        Pairs(HostBuffer symmetric) {
            n = symmetric.rows();
            reflectors = symmetric;
            bands = kernels.allocate(Householder.BAND_ROWS, n);
            log = kernels.allocate(ShiftedQr.logEntries(n), 1);
            order = kernels.allocate(n, 1);
            iterations = new ShiftedQr[(kernels.items() - 1) / L + 1];
            kernels.forEachGroup(work(n), g -> {
                Householder.reduce(n, HostBuffer.group(reflectors, g), HostBuffer.group(bands, g));
                iterations[g] = new ShiftedQr(n, HostBuffer.group(bands, g), HostBuffer.group(log, g));
            });
        }

        @Override
        public void values(HostBuffer floor, int limit, HostBuffer out) {
            kernels.fill(0, out);
            kernels.forEachGroup(work(n), g -> {
                iterations[g].settle(HostBuffer.group(floor, g), limit);
                for (int lane = 0; lane < L; lane++) {
                    sort(g, lane, HostBuffer.group(out, g), out.rows());
                }
            });
        }

        /** By insertion, as the eigenvalues settle nearly in order. NaN goes first, where the caller sees it. */
        private void sort(int g, int lane, double[] out, int wanted) {
            double[] diagonal = HostBuffer.group(bands, g);
            double[] positions = HostBuffer.group(order, g);
            int count = n - iterations[g].settled();
            for (int sorted = 0; sorted < count; sorted++) {
                double value = diagonal[at(n - 1 - sorted) + lane];
                int j = sorted;
                for (;
                        j > 0 && Double.compare(value, diagonal[at((int) positions[at(j - 1) + lane]) + lane]) > 0;
                        j--) {
                    positions[at(j) + lane] = positions[at(j - 1) + lane];
                }
                positions[at(j) + lane] = n - 1 - sorted;
            }
            for (int j = 0; j < Math.min(count, wanted); j++) {
                out[at(j) + lane] = diagonal[at((int) positions[at(j) + lane]) + lane];
            }
        }

        @Override
        public void vectors(HostBuffer out) {
            HostBuffer strips = kernels.allocate(n, STRIP);
            kernels.forEachGroup((double) n * out.size(), g -> {
                double[] strip = HostBuffer.group(strips, g);
                for (int first = 0; first < out.columns(); first += STRIP) {
                    iterations[g].replay(strip, setUnitVectors(g, first, strip));
                    Householder.reflect(n, HostBuffer.group(reflectors, g), strip);
                    for (int j = first; j < Math.min(first + STRIP, out.columns()); j++) {
                        LaneLoops.copyStrided(
                                strip, at(j - first), STRIP * L, HostBuffer.group(out, g), at(j), out.columns() * L, n);
                    }
                }
            });
            kernels.release(strips);
        }

        /** Returns the lowest position that it used. A column with no settled eigenvalue stays zero. */
        private int setUnitVectors(int g, int first, double[] strip) {
            Arrays.fill(strip, at(0), at(n * STRIP), 0);
            int lowest = n;
            for (int j = first; j < Math.min(first + STRIP, n - iterations[g].settled()); j++) {
                for (int lane = 0; lane < L; lane++) {
                    int position = (int) HostBuffer.group(order, g)[at(j) + lane];
                    strip[at(position * STRIP + j - first) + lane] = 1;
                    lowest = Math.min(lowest, position);
                }
            }
            return lowest;
        }

        @Override
        public void release() {
            kernels.release(order);
            kernels.release(log);
            kernels.release(bands);
        }
    }
}
