package org.rankfit.internal.identify;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Eigenvalues;
import org.rankfit.internal.model.HiddenStates;
import org.rankfit.internal.model.HostBackend;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** Makes models with hidden states, of any order, from one lag model. */
final class Distiller {
    /** A lower order may raise the noise level by this factor. */
    private static final double MOST_NOISE_GROWTH = 2;

    private static final int MOST_ORDERS_TRIED = 30;

    private final Engine engine;
    private final Workspace device;
    private final Window data;
    private final LagEstimate estimate;
    private final Hankel hankel;

    Distiller(Engine engine, Workspace device, Window data, LagEstimate estimate) {
        this.engine = engine;
        this.device = device;
        this.data = data;
        this.estimate = estimate;
        hankel = new Hankel(device, data, estimate);
    }

    Hankel hankel() {
        return hankel;
    }

    Realisation realise(int order) {
        return Realisation.of(data, hankel.states(order), estimate.lags().feedthrough(), null);
    }

    /** With its unstable poles mirrored. */
    Realisation mirrored(int order) {
        Stabiliser stabiliser = new Stabiliser(device, HostBackend.after(engine.name()), data.rows());
        return Realisation.of(data, hankel.states(order), estimate.lags().feedthrough(), stabiliser);
    }

    Dense eigenvalues(Realisation realisation) {
        return Eigenvalues.of(engine, realisation.transition());
    }

    /**
     * A stable plant that comes out clearly unstable has been given too many states. This drops the weakest until it is
     * stable, and returns null if that costs too much.
     */
    @Nullable
    Realisation highestStable() {
        int highest = hankel.order();
        double most = realise(highest).logNoise() + Math.log(MOST_NOISE_GROWTH);
        for (int order = highest; order > Math.max(0, highest - MOST_ORDERS_TRIED); order--) {
            if (isAcceptable(order, most)) {
                return realise(order);
            }
        }
        return null;
    }

    private boolean isAcceptable(int order, double mostLogNoise) {
        Batch verdict = device.keeping(() -> {
            Realisation lower = realise(order);
            return device.scalar(lower.logNoise() <= mostLogNoise && Stabiliser.isStable(eigenvalues(lower)) ? 1 : 0);
        });
        return verdict.downloadScalars()[0] > 0;
    }

    /** Gives a lag model these hidden states, and their eigenvalues and noise. */
    Model attach(Model lagged, LagModels models, Realisation realisation) {
        Batch residuals = realisation.noise().times(Math.sqrt((double) data.rows()));
        // About so many of the coefficients of A, B, C and K are free, for each measured state.
        double spent = realisation.order() * (2 + (double) data.inputs() / data.states());
        Model model = lagged.withTerms(lagged.terms(), models.rSquared(residuals), eigenvalues(realisation));
        return models.withNoise(model, residuals, Math.min(spent, estimate.degrees()))
                .with(new HiddenStates(realisation.inDataUnits(), hankel.spectrum(), hankel.threshold()));
    }
}
