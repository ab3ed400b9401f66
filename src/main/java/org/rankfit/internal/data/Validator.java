package org.rankfit.internal.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rankfit.Matrix;
import org.rankfit.ProgressListener;
import org.rankfit.SystemFit;
import org.rankfit.Validation;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.io.TableOptions;

/** Reads a system's files into memory, and scores a model on them. */
public final class Validator implements Instants {
    private final List<Matrix> states = new ArrayList<>();
    private final List<Matrix> inputs = new ArrayList<>();
    private final List<double[]> stateRows = new ArrayList<>();
    private final List<double[]> inputRows = new ArrayList<>();

    private Validator() {}

    public static Validation run(
            SystemFit system, List<Path> states, List<Path> inputs, TableOptions format, ProgressListener listener)
            throws IOException {
        Checks.atLeast("the number of trajectories", states.size(), 1);
        if (!inputs.isEmpty() && system.inputs().isEmpty()) {
            throw new IllegalArgumentException("this system has no inputs: leave out `inputs`");
        }
        if (!inputs.isEmpty() && inputs.size() != states.size()) {
            throw new IllegalArgumentException("`inputs` must have one file for each of the " + states.size()
                    + " of states, but has " + inputs.size());
        }
        Validator record = new Validator();
        try (SeriesFiles files =
                SeriesFiles.ofModel(states, inputs, system.targets(), system.inputs(), system.levels(), format)) {
            if (system.feedthrough().isPresent()) {
                files.needEveryInput();
            }
            files.start();
            files.readInto(record, listener);
            if (record.states.isEmpty()) {
                throw new IllegalArgumentException("there is nothing to predict: the files have no complete row");
            }
            List<String> notes = new ArrayList<>(files.notes());
            Step step = files.step();
            if (step != null
                    && step.unit().equals(system.timeUnit())
                    && !step.unit().isEmpty()
                    && !isNear(step.size(), system.sampleTime())) {
                notes.add("These rows are " + step.inWords() + " apart, but the model's are "
                        + new Step(system.sampleTime(), system.timeUnit()).inWords()
                        + "; it holds for that step only.");
            }
            return system.validate(record.states, record.inputs).withAddedWarnings(notes);
        }
    }

    private static boolean isNear(double step, double other) {
        return Math.abs(step / other - 1) <= 0.1;
    }

    @Override
    public void add(double[] state, double[] input) {
        stateRows.add(state.clone());
        inputRows.add(input.clone());
    }

    @Override
    public void endTrajectory() {
        if (!stateRows.isEmpty()) {
            states.add(Matrix.of(stateRows.toArray(double[][]::new)));
            inputs.add(Matrix.of(inputRows.toArray(double[][]::new)));
            stateRows.clear();
            inputRows.clear();
        }
    }
}
