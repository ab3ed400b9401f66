package org.rankfit.internal.cuda;

import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;

/** The base of tests that hold on a real GPU as on the stand-ins. */
@Tag("cuda")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnDevice {
    CudaEngine engine;

    @BeforeAll
    void open() {
        engine = Fixtures.openOrSkip();
    }

    @AfterAll
    void close() {
        if (engine != null) {
            engine.close();
        }
    }

    void assertParity(int items, double tolerance, Function<Workspace, Batch> work) {
        Fixtures.assertParity(engine, items, tolerance, work);
    }
}
