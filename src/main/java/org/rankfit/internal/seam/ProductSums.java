package org.rankfit.internal.seam;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds up XᵀX, XᵀY and YᵀY, or some of them, over chunks of the rows of X and Y. */
public final class ProductSums extends Workspace.Owned {
    /** One of the products. */
    public enum Part {
        XX,
        XY,
        YY;

        /** Picks what belongs to the left factor. */
        public <T> T left(T ofX, T ofY) {
            return this == YY ? ofY : ofX;
        }

        /** Picks what belongs to the right factor. */
        public <T> T right(T ofX, T ofY) {
            return this == XX ? ofX : ofY;
        }
    }

    /** The sums to keep, for an X with dx columns and a Y with dy. Both are at least 1. */
    public record Plan(List<Part> parts, int dx, int dy) {
        public int rows(Part part) {
            return part.left(dx, dy);
        }

        public int columns(Part part) {
            return part.right(dx, dy);
        }
    }

    private final Workspace workspace;
    private final Plan plan;
    private final Shortcuts.@Nullable RunningSums running;

    /** Empty if the backend keeps the sums. */
    private final List<Batch> sums;

    private ProductSums(Workspace workspace, Plan plan) {
        this.workspace = workspace;
        this.plan = plan;
        running = workspace.kernels().shortcuts().runningSums(plan);
        sums = running != null
                ? List.of()
                : plan.parts.stream()
                        .map(part -> workspace.filled(plan.rows(part), plan.columns(part), 0))
                        .toList();
    }

    /** Starts at zero. XᵀY is always kept. */
    public static ProductSums of(Workspace workspace, int dx, int dy, boolean withXx, boolean withYy) {
        List<Part> parts = Arrays.stream(Part.values())
                .filter(part -> part == Part.XY || (part == Part.XX ? withXx : withYy))
                .toList();
        return workspace.own(new ProductSums(workspace, new Plan(parts, dx, dy)));
    }

    /** Adds a chunk of at least one row. */
    public void add(Batch x, Batch y) {
        x.requireShape("x", x.rows(), plan.dx);
        y.requireShape("y", x.rows(), plan.dy);
        if (running != null) {
            running.add(x.buffer(), y.buffer());
            return;
        }
        for (int i = 0; i < sums.size(); i++) {
            Part part = plan.parts.get(i);
            Batch sum = sums.get(i);
            workspace.scoped(() -> sum.assign(sum.plus(part.left(x, y).transposeDot(part.right(x, y)))));
        }
    }

    /** One of the kept sums, once the last chunk is in. */
    public Batch total(Part part) {
        int index = plan.parts.indexOf(part);
        return running == null
                ? sums.get(index)
                : workspace.create(plan.rows(part), plan.columns(part), out -> running.write(index, out));
    }

    @Override
    void release() {
        if (running != null) {
            running.release();
        }
    }
}
