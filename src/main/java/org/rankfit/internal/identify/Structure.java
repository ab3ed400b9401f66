package org.rankfit.internal.identify;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.fit.Attempt;
import org.rankfit.internal.fit.Fitter;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Schema;

/** Chooses the lags or the hidden states of one system. */
final class Structure {
    /** With more states and inputs, a dense model with lags would be too large to search for. */
    private static final int MOST_CHANNELS = 1000;

    /** With fewer transitions, weak dynamics go unseen. */
    private static final int FEW_ROWS = 30;

    private final Engine engine;
    private final Workspace device;
    private final Settings settings;
    private final Wishes wishes;
    private final Window data;
    private final List<String> warnings = new ArrayList<>();

    Structure(Engine engine, Workspace device, Settings settings, Wishes wishes, Window data) {
        this.engine = engine;
        this.device = device;
        this.settings = settings;
        this.wishes = wishes;
        this.data = data;
    }

    Model fit() {
        Integer order = wishes.order();
        Model model;
        if (data.states() + data.inputs() > MOST_CHANNELS) {
            model = withOneLag();
        } else if (order != null) {
            model = withHiddenStates(order);
        } else {
            model = withChosenLags();
        }
        if (data.rows() < FEW_ROWS) {
            warnings.add("There are only " + Words.count(data.rows(), "transition") + ", which allow "
                    + Words.count(data.schema().lags(), "lag") + " at most, so the model is a rough one.");
        }
        warnings.addAll(model.warnings());
        return model.withWarnings(warnings);
    }

    private Model withOneLag() {
        String size = "at most " + MOST_CHANNELS + " states and inputs, and this system has "
                + (data.states() + data.inputs());
        if (wishes.order() != null) {
            throw new IllegalArgumentException("`withOrder` takes " + size + ": leave it out, as the rank of a fit with"
                    + " one lag already gives so many states a few directions");
        }
        warnings.add("Lags are chosen for " + size + ", so it gets one. Set more with `withLags`.");
        return byEstimator(data.narrowed(device, new Lags(1, 1, Boolean.TRUE.equals(wishes.feedthrough()))));
    }

    private Model withChosenLags() {
        LagEstimate estimate = estimate(true);
        Window chosen = data.narrowed(device, estimate.lags());
        if (!Identifier.usesThePrior(settings)) {
            return byEstimator(chosen);
        }
        checkColumns();
        LagModels models = new LagModels(engine, device, chosen);
        Model model = models.withEigenvalues(models.of(settings, estimate, data));
        Model stable = Identifier.stableIfWished(wishes, model, () -> models.stabilised(model, estimate));
        if (!wishes.stable() || !Stabiliser.isClearlyUnstable(model.eigenvalues(), data.rows())) {
            return stable;
        }
        Distiller distiller = new Distiller(
                engine,
                device,
                data,
                LagEstimate.of(device, data, estimate.lags().feedthrough(), false));
        Realisation lower = distiller.highestStable();
        if (lower == null) {
            return stable;
        }
        warnings.add(lowered(model.eigenvalues(), lower));
        return distiller.attach(stable.withWarnings(List.of()), models, lower);
    }

    private static String lowered(Dense eigenvalues, Realisation stable) {
        return Identifier.unstable(eigenvalues) + " made it a model of its " + stable.order()
                + " strongest hidden states, which is stable.";
    }

    private Model byEstimator(Window chosen) {
        Model model = new Fitter(engine, settings, 1)
                .fit(List.of(Attempt.of(() -> new Fitter.Data(chosen.schema(), chosen.moments()))))
                .get(0)
                .get();
        return Identifier.stableIfWished(
                wishes, model, () -> new LagModels(engine, device, chosen).stabilised(model, null));
    }

    private Model withHiddenStates(int asked) {
        checkColumns();
        LagEstimate estimate = estimate(false);
        Distiller distiller = new Distiller(engine, device, data, estimate);
        int order = asked == Wishes.AUTO
                ? distiller.hankel().order()
                : Math.min(asked, distiller.hankel().highestOrder());
        if (order < asked) {
            warnings.add(
                    "The order is " + order + " and not " + asked + ", as " + Words.count(data.rows(), "transition")
                            + " with " + Words.count(data.schema().lags(), "lag") + " show no more hidden states.");
        } else if (asked == Wishes.AUTO && order < distiller.hankel().aboveThreshold()) {
            warnings.add(
                    "The order is " + order + ", as " + Words.count(data.rows(), "transition") + " can determine no"
                            + " more hidden states, though "
                            + distiller.hankel().aboveThreshold() + " stand out. `withAutoLags`"
                            + " needs fewer rows.");
        } else if (order == 0 && asked == Wishes.AUTO) {
            warnings.add("The order is 0: no effect of the past stands out from the noise. More rows may show one.");
        }
        Realisation realisation = distiller.realise(order);
        Dense eigenvalues = distiller.eigenvalues(realisation);
        if (wishes.stable() && !Stabiliser.isStable(eigenvalues)) {
            boolean mayLower = asked == Wishes.AUTO && Stabiliser.isClearlyUnstable(eigenvalues, data.rows());
            Realisation lower = mayLower ? distiller.highestStable() : null;
            warnings.add(lower != null ? lowered(eigenvalues, lower) : Identifier.mirrored(eigenvalues));
            realisation = lower != null ? lower : distiller.mirrored(order);
        }
        LagModels models = new LagModels(engine, device, data.narrowed(device, estimate.lags()));
        return distiller.attach(models.of(settings, estimate, data), models, realisation);
    }

    /** The evidence decides on feedthrough, unless a controller would fool it. */
    private LagEstimate estimate(boolean trim) {
        Boolean wished = wishes.feedthrough();
        Feedback feedback = new Feedback(device, data);
        List<String> determined = Boolean.TRUE.equals(wished) ? List.of() : feedback.determinedInputs();
        if (!determined.isEmpty()) {
            warnings.add("These inputs follow exactly from the states, as under a controller with a fixed setpoint: "
                    + Words.list(determined)
                    + ". So the model predicts the loop one step ahead, but its poles and responses are"
                    + " not the plant's: add a test signal to the inputs. If the states simply follow the inputs of their"
                    + " own instant, use `withFeedthrough`.");
            return LagEstimate.of(device, data, false, trim);
        }
        LagEstimate estimate = LagEstimate.of(device, data, wished, trim);
        if (wished != null || !estimate.lags().feedthrough() || !feedback.explainsFeedthrough()) {
            return estimate;
        }
        warnings.add(
                "The inputs seem to answer the states of their own instant, as under a controller. So the model has"
                        + " no feedthrough, which would mistake the controller for the plant. If the inputs do act within their"
                        + " own instant, use `withFeedthrough`.");
        return LagEstimate.of(device, data, false, trim);
    }

    private void checkColumns() {
        Schema schema = data.schema();
        String constant = settings.intercept() ? "Constant " : "All-zero ";
        nameConstants(constant + "inputs", schema.inputNames(), data.states());
        nameConstants(constant + "states", schema.targets(), 0);
    }

    private void nameConstants(String kind, List<String> names, int firstChannel) {
        List<String> constant = IntStream.range(0, names.size())
                .filter(j -> !data.varies(firstChannel + j))
                .mapToObj(names::get)
                .toList();
        if (!constant.isEmpty()) {
            warnings.add(kind + " get zero coefficients: " + Words.list(constant) + ".");
        }
    }
}
