package org.rankfit.internal.summary;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;

/** Takes rows as they come, checks them, and packs them into chunks for an {@link Intake}. The chunks are reused. */
public final class Accumulator implements AutoCloseable {
    private static final int FIRST_ROWS = 32;

    private final Engine backend;
    private final Schema schema;
    private final int chunkRows;
    private final Set<RowBlock> reusable = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Chunk> free = new ArrayDeque<>();

    /** What the backend has chosen for the rows so far. */
    private Engine engine;

    private long taken;
    private Moments moments;
    private Intake intake;
    private @Nullable Chunk filling;

    /** Those of the chunk that is filling, unless they are all 1. */
    private double @Nullable [] weights;

    private @Nullable FirstRows firstRows;
    private @Nullable ShortTable shortTable;
    private int rivals = 1;
    private int filled;
    private boolean offHeap;
    private long offered;

    /** Why it takes no more calls. */
    private @Nullable String ended;

    public Accumulator(Engine engine, Schema schema) {
        backend = engine;
        this.engine = engine.chosenFor(Effort.NONE);
        this.schema = schema;
        chunkRows = Intake.chunkRows(schema.width());
        moments = Moments.empty(schema.width());
        intake = new Intake(this.engine, true, rivals, this::recycle);
    }

    public Schema schema() {
        return schema;
    }

    /** Says, before the first row, that so many accumulators are filled side by side and must share the memory. */
    public void expectRivals(int count) {
        rivals = count;
        renewIntake();
    }

    /** Says, before the first row, how many will probably come one by one. Returns whether that saves memory. */
    public boolean expectRows(long count) {
        shortTable = ShortTable.expecting(count, schema);
        return shortTable != null;
    }

    /** Keeps a copy of the first rows from now on. */
    public void keepFirstRows() {
        firstRows = new FirstRows();
    }

    /** Null unless they were kept. Ask after {@link #moments}. */
    public @Nullable Rows firstRows() {
        return firstRows == null ? null : firstRows.rows();
    }

    /** Adds a row, unless its weight is zero. A refused row changes nothing. */
    public void add(double[] x, double[] y, double weight) {
        requireOpen();
        Checks.columns("x", x.length, schema.regressors());
        Checks.columns("y", y.length, schema.dy());
        Checks.nonNegative("weight", weight);
        requireFinite(x, 0);
        requireFinite(y, x.length);
        addChecked(x, y, weight);
    }

    /** As {@link #add(double[], double[], double)}, for a caller that has made its checks. */
    public void addChecked(double[] x, double[] y, double weight) {
        if (weight != 1 || (shortTable != null && shortTable.isFull())) {
            giveUpShortTable();
        }
        offered++;
        if (shortTable != null) {
            shortTable.add(x, y);
        } else if (weight > 0) {
            Chunk chunk = filling();
            chunk.x().setRow(filled, x);
            chunk.y().setRow(filled, y);
            if (weights == null && weight != 1) {
                weights = new double[chunk.rows()];
                Arrays.fill(weights, 1);
            }
            if (weights != null) {
                weights[filled] = weight;
            }
            if (++filled == chunk.rows()) {
                passOn();
            }
        }
    }

    /** Adds all of these rows, or none if one is refused. The matrices must never change: they may be read later. */
    public void add(Dense x, Dense y, double[] rowWeights) {
        requireOpen();
        Checks.sameRows(x, y);
        if (rowWeights.length != x.rows()) {
            throw new IllegalArgumentException("weights must have " + Words.count(x.rows(), "value")
                    + " to match x, but has " + rowWeights.length);
        }
        Checks.finite("x", x);
        Checks.finite("y", y);
        for (int i = 0; i < rowWeights.length; i++) {
            if (!Double.isFinite(rowWeights[i]) || rowWeights[i] < 0) {
                Checks.nonNegative("the weight of row " + (i + 1), rowWeights[i]);
            }
        }
        if (x.rows() < FIRST_ROWS || Arrays.stream(rowWeights).anyMatch(weight -> weight == 0)) {
            for (int i = 0; i < x.rows(); i++) {
                add(x.row(i), y.row(i), rowWeights[i]);
            }
            return;
        }
        Checks.columns("x", x.columns(), schema.regressors());
        Checks.columns("y", y.columns(), schema.dy());
        giveUpShortTable();
        boolean ones = Arrays.stream(rowWeights).allMatch(weight -> weight == 1);
        int first = 0;
        // The rows keep their order, so a chunk that has begun is filled first.
        for (; filled > 0 && first < x.rows(); first++) {
            addChecked(x.row(first), y.row(first), rowWeights[first]);
        }
        if (first < x.rows()) {
            offered += x.rows() - first;
            take(new Chunk(RowBlock.of(x), RowBlock.of(y), ones ? null : column(rowWeights.clone()))
                    .slice(first, x.rows() - first));
        }
    }

    /** Memory for the next rows, at least one, for a reader to fill in place. Until {@link #addRoom} it holds nothing. */
    public Chunk room() {
        requireOpen();
        giveUpShortTable();
        // The first rows stay on the heap, so that a short table takes no memory that is slow to come back.
        offHeap = intake.isLong();
        Chunk chunk = filling();
        return chunk.slice(filled, chunk.rows() - filled);
    }

    /** Adds all rows of the last {@link #room}, which must be finite, with weight 1. */
    public void addRoom() {
        offered += filling().rows() - filled;
        filled = filling().rows();
        passOn();
    }

    /** The moments of all rows so far. It leaves no device memory in use. */
    public Moments moments() {
        requireOpen();
        if (shortTable != null) {
            moments = shortTable.finish();
            taken = moments.count();
        }
        passOn();
        guarded(this::fold);
        restart();
        return moments;
    }

    /** Forgets all rows. */
    public void clear() {
        taken = 0;
        restart();
        moments = Moments.empty(schema.width());
    }

    void requireOpen() {
        if (ended != null) {
            throw new IllegalStateException(ended);
        }
    }

    private void requireFinite(double[] values, int firstColumn) {
        for (int j = 0; j < values.length; j++) {
            if (!Double.isFinite(values[j])) {
                throw new IllegalArgumentException("values must be finite, but row " + (offered + 1) + " has "
                        + values[j] + " in column " + Words.quote(schema.name(firstColumn + j)));
            }
        }
    }

    private void giveUpShortTable() {
        ShortTable held = shortTable;
        if (held != null) {
            shortTable = null;
            long before = offered;
            held.forEach((x, y) -> addChecked(x, y, 1));
            offered = before;
        }
    }

    private Chunk filling() {
        if (filling == null) {
            filling = free.isEmpty() ? newChunk() : free.pop();
        }
        return filling;
    }

    /** The first chunks double in size, so that a few rows take little memory and no row is ever moved. */
    private Chunk newChunk() {
        int rows = intake.isLong() ? chunkRows : Math.min(chunkRows, Math.max(FIRST_ROWS, intake.rowsHeld()));
        Chunk chunk = new Chunk(newBlock(rows, schema.regressors()), newBlock(rows, schema.dy()), null);
        if (intake.isLong()) {
            reusable.add(chunk.x());
        }
        return chunk;
    }

    private RowBlock newBlock(int rows, int columns) {
        return offHeap ? RowBlock.offHeap(rows, columns) : RowBlock.of(new Dense(rows, columns));
    }

    private void recycle(Chunk chunk) {
        if (reusable.contains(chunk.x())) {
            free.push(new Chunk(chunk.x(), chunk.y(), null));
        }
    }

    private void passOn() {
        if (filling != null && filled > 0) {
            Chunk chunk =
                    new Chunk(filling.x(), filling.y(), weights == null ? null : column(weights)).slice(0, filled);
            filling = null;
            weights = null;
            filled = 0;
            take(chunk);
        }
    }

    private static RowBlock column(double[] values) {
        return RowBlock.of(new Dense(values.length, 1, values));
    }

    private void take(Chunk chunk) {
        if (firstRows != null) {
            firstRows.offer(chunk);
        }
        taken += chunk.rows();
        // How long a stream is shows only as it goes, so it may move to another engine on the way.
        Engine chosen = backend.chosenFor(Effort.ofFit((double) taken, schema.regressors(), schema.dy()));
        guarded(() -> {
            if (!chosen.equals(engine)) {
                fold();
                engine = chosen;
                renewIntake();
            }
            intake.add(chunk);
        });
    }

    /** Moves the rows of the intake into the moments. */
    private void fold() {
        if (intake.rowsHeld() > 0) {
            Moments more = intake.finish();
            renewIntake();
            try (Summariser summariser = new Summariser(engine)) {
                moments = summariser.merge(moments, more);
            }
        }
    }

    /** Work that fails half-way has lost rows, and no summary may follow as if it had not. */
    private void guarded(Runnable work) {
        ended = "an earlier failure has cost this builder some of its rows: start a new one";
        work.run();
        ended = null;
    }

    private void renewIntake() {
        intake.close();
        intake = new Intake(engine, true, rivals, this::recycle);
        reusable.clear();
        free.clear();
    }

    private void restart() {
        renewIntake();
        shortTable = null;
        filling = null;
        weights = null;
        filled = 0;
        offHeap = false;
    }

    @Override
    public void close() {
        ended = "the builder is closed";
        restart();
    }
}
