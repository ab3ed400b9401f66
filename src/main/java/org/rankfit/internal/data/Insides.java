package org.rankfit.internal.data;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.rankfit.Fit;
import org.rankfit.Summary;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.summary.Accumulator;

/** What lies behind the public types, whose signatures may show no internal one. */
public final class Insides {
    private static final VarHandle MODEL = field(Fit.class, "model", Model.class);
    private static final VarHandle ROWS = field(Summary.Builder.class, "rows", Accumulator.class);

    private Insides() {}

    public static Model of(Fit fit) {
        return (Model) MODEL.get(fit);
    }

    static Accumulator of(Summary.Builder builder) {
        return (Accumulator) ROWS.get(builder);
    }

    private static VarHandle field(Class<?> owner, String name, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findVarHandle(owner, name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(owner + " has no field " + name, e);
        }
    }
}
