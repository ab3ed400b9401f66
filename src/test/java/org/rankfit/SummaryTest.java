package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.LSE;
import static org.rankfit.Samples.TLSE;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.assertWarns;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.rows;
import static org.rankfit.Samples.small;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.TestBackends;

class SummaryTest {
    private final Backend backend = TestBackends.shared(TestBackends.names().get(0));

    @OnEachBackend
    void aLongStreamCanBeFittedAsItGrows(Backend backend) {
        Data data = regression(1, 9000, 3, 2, 0.3, 2);
        Data drifting = data.withX(data.x().copy());
        for (int i = 0; i < 9000; i++) {
            drifting.x().addToEntry(i, 0, i / 100.0);
            // Constant at first, so that the first buffer goes by QR and the others by Cholesky.
            drifting.x().multiplyEntry(i, 1, i < 5000 ? 0 : 1);
        }
        try (Summary.Builder builder = Summary.builder(backend, List.of("a", "b", "c"), List.of("p", "q"))) {
            builder.add(matrix(rows(drifting.x(), 0, 4500)), matrix(rows(drifting.y(), 0, 4500)));
            Summary early = builder.build();
            IntStream.range(4500, 9000)
                    .forEach(i ->
                            builder.add(drifting.x().getRow(i), drifting.y().getRow(i)));
            assertClose(
                    drifting.leastSquares(), LSE.fit(backend, builder.build()).coefficients(), 1e-11);
            assertEquals(4500, early.samples());
            assertWarns(LSE.fit(backend, early), "Constant features", "b");
        }
    }

    @Test
    void aRefusedCallAddsNothing() {
        Summary.Builder builder = Summary.builder(backend, List.of("dose"), List.of("gain"));
        builder.add(new double[] {1}, new double[] {2});
        assertRefused(() -> builder.add(new double[] {2}, new double[] {Double.NaN}), "row 2", "gain");
        assertRefused(() -> builder.add(new double[2], new double[1]), "1 column", "2");
        Matrix block = Matrix.of(new double[][] {{1}, {2}});
        assertRefused(() -> builder.add(block, block, new double[] {1, Double.NaN}), "weight");
        assertEquals(1, builder.build().samples());
        builder.close();
        assertThrows(IllegalStateException.class, builder::build);
    }

    @Test
    void onlyTheSameColumnsMerge() {
        Summary summary = small(2).summary(backend);
        assertEquals(
                60,
                Summary.builder(backend, 5, 4).build().merge(backend, summary).samples());
        assertRefused(
                () -> summary.merge(backend, Summary.builder(backend, 4, 5).build()), "5 features", "4 features");
        Summary renamed = Summary.builder(backend, summary.features(), List.of("y1", "y2", "z", "y4"))
                .build();
        assertRefused(() -> summary.merge(backend, renamed), "y3", "z");
    }

    @Test
    void wideRowsAreKeptWithoutASquareFactor() {
        Data data = regression(3, 5, 400, 2, 0.1, 1);
        Summary summary =
                data.rows(0, 2).summary(backend).merge(backend, data.rows(2, 5).summary(backend));
        assertTrue(summary.moments().factor().rows() < 10);
        assertClose(data.y(), LSE.fit(backend, summary).predict(matrix(data.x())), 1e-11);
    }

    @Test
    void settingsSummariesAndFitsSurviveSerialisation() throws Exception {
        Summary summary = small(4).summary(backend);
        Fit fit = TLSE.fit(backend, summary);
        Fit sent = copy(fit);
        assertEquals(fit.toJson(), sent.toJson());
        assertEquals(fit.leftVectors(), sent.leftVectors());
        assertEquals(fit.toJson(), copy(TLSE).fit(backend, copy(summary)).toJson());
    }

    @SuppressWarnings("unchecked") // What is read is what was just written.
    private static <T> T copy(T value) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }
}
