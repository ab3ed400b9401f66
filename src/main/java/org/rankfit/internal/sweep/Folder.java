package org.rankfit.internal.sweep;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.simulate.Outcomes;

/**
 * A sweep's output folder. Results are appended to trials.csv and to a log of finished cells, and count once a
 * {@link Checkpoint} has their length. A kill at any moment loses only what came after the last checkpoint.
 */
final class Folder implements Closeable {
    private static final String SUMMARY = "summary.csv";
    private static final String TRIALS = "trials.csv";
    private static final String REPORT = "report.html";
    private static final String RUN = "run.json";
    private static final String HOME = ".checkpoint";
    private static final String STATE = HOME + "/state.json";
    private static final String CELLS = HOME + "/cells.txt";
    private static final List<String> OUTPUTS = List.of(RUN, SUMMARY, REPORT, TRIALS);

    private final Path path;
    private final Spec spec;
    private final String fingerprint;
    private final FolderLock lock;
    private final Ledger ledger;
    private final Tables tables;
    private final List<String> caveats = new ArrayList<>();
    private History history = History.NONE;
    private @Nullable GrowingFile cells;
    private @Nullable GrowingFile trials;

    private Folder(Path path, Spec spec, FolderLock lock) {
        this.path = path;
        this.spec = spec;
        this.lock = lock;
        fingerprint = spec.fingerprint();
        ledger = new Ledger(spec);
        tables = new Tables(spec);
    }

    /** Locks the folder and takes up what it has recorded, or refuses it and leaves its results as they are. */
    static Folder open(Path path, Spec spec, boolean perTrial, boolean overwrite) throws IOException {
        // The checkpoint is written before any output, so looking in this order is safe without the lock.
        for (String name : OUTPUTS) {
            if (!overwrite && Files.exists(path.resolve(name)) && !Files.exists(path.resolve(STATE))) {
                throw refusal(path, "already holds a " + name + " that no checkpoint accounts for");
            }
        }
        OutputFolder.create(path.resolve(HOME));
        Folder folder = new Folder(path, spec, FolderLock.acquire(path.resolve(HOME), path));
        try {
            if (overwrite || !Files.exists(path.resolve(STATE))) {
                folder.start(perTrial);
            }
            folder.resume(perTrial);
            return folder;
        } catch (IOException | RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    List<String> warnings() {
        return Stream.concat(lock.warnings().stream(), caveats.stream()).toList();
    }

    private void start(boolean perTrial) throws IOException {
        for (String name : OUTPUTS) {
            Files.deleteIfExists(path.resolve(name));
        }
        new Checkpoint(fingerprint, 0, perTrial ? 0 : -1, ledger.subtrees(), History.NONE, revisions(), caveats)
                .write(path.resolve(STATE));
    }

    private void resume(boolean perTrial) throws IOException {
        Checkpoint saved = readCheckpoint();
        if (!saved.fingerprint().equals(fingerprint)) {
            throw refusal(path, "holds the results of another spec");
        }
        if (perTrial && saved.trialBytes() < 0) {
            throw refusal(path, "holds a sweep that was started without `withPerTrial`");
        }
        try {
            restore(saved);
        } catch (IllegalArgumentException e) {
            throw damaged(e);
        }
        noteChangedEstimators(saved);
        if (trials != null && trials.isEmpty()) {
            trials.append(tables.trialHeader());
        }
        try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(path.resolve(HOME), ".rankfit-*.tmp")) {
            for (Path leftover : leftovers) {
                Files.delete(leftover);
            }
        }
    }

    private List<Integer> revisions() {
        return spec.methods().stream().map(Method::revision).toList();
    }

    /** The caveat is saved with the next checkpoint, so every later run and the outputs repeat it. */
    private void noteChangedEstimators(Checkpoint saved) {
        caveats.addAll(saved.caveats());
        for (int m = 0; m < spec.methods().size() && ledger.done() > 0; m++) {
            Method method = spec.methods().get(m);
            if (saved.revision(m) != method.revision()) {
                String extent = ledger.done() == spec.trials()
                        ? "all its trials are the earlier version's"
                        : "its results mix the earlier version, in the first " + ledger.done() + " of " + spec.trials()
                                + " trials, with that of rankfit " + Version.CURRENT;
                caveats.add(method.label() + " has changed since this sweep was begun, and " + extent
                        + ". For today's estimator alone, start afresh with `withOverwrite`");
            }
        }
    }

    private Checkpoint readCheckpoint() throws IOException {
        int format;
        try {
            JsonObject json = JsonObject.read(path.resolve(STATE));
            format = json.integer("format");
            if (format == Checkpoint.FORMAT) {
                return Checkpoint.of(json);
            }
        } catch (IllegalArgumentException e) {
            throw damaged(e);
        }
        throw refusal(
                path,
                "has format " + format + ", and rankfit " + Version.CURRENT + " reads format " + Checkpoint.FORMAT);
    }

    private void restore(Checkpoint saved) throws IOException {
        history = saved.history();
        cells = GrowingFile.open(path.resolve(CELLS), saved.cellBytes());
        int methods = spec.estimators().size();
        for (String line : Files.readAllLines(path.resolve(CELLS), StandardCharsets.ISO_8859_1)) {
            List<ErrorStatistics> totals = Checkpoint.decode(line);
            requireFit(totals.size() == methods && totals.get(0).trials() == trialsOfOpenCell());
            ledger.addFinished(totals);
        }
        requireFit(saved.subtrees().size() == methods);
        ledger.addSubtrees(saved.subtrees());
        requireFit(ledger.trial() == 0 || ledger.trial() < trialsOfOpenCell());
        if (saved.trialBytes() >= 0) {
            Path file = path.resolve(TRIALS);
            if (trialsOfOpenCell() == 0 && Files.exists(file) && Files.size(file) > saved.trialBytes()) {
                throw new IllegalArgumentException(TRIALS + " was changed after the sweep ended");
            }
            trials = GrowingFile.open(file, saved.trialBytes());
        }
    }

    private long trialsOfOpenCell() {
        return ledger.cell() < spec.cells().size()
                ? spec.cells().get(ledger.cell()).trials()
                : 0;
    }

    private static void requireFit(boolean fits) {
        if (!fits) {
            throw new IllegalArgumentException("its checkpoint does not fit the spec");
        }
    }

    Ledger ledger() {
        return ledger;
    }

    /** That of the earlier runs. */
    History history() {
        return history;
    }

    boolean hasTrials() {
        return trials != null;
    }

    /** Writes a result that the ledger has just taken. It counts from the next {@link #save}. */
    void append(TaskResult result, boolean endsCell) throws IOException {
        if (trials != null) {
            for (Outcomes outcomes : result.outcomes()) {
                trials.append(tables.trialRows(spec.cells().get(result.task().cell()), outcomes));
            }
        }
        if (endsCell) {
            Objects.requireNonNull(cells)
                    .append(Checkpoint.encode(ledger.finished().get(ledger.cell() - 1)) + "\n");
        }
    }

    void save(History soFar) throws IOException {
        long cellBytes = Objects.requireNonNull(cells).sync();
        new Checkpoint(
                        fingerprint,
                        cellBytes,
                        trials == null ? -1 : trials.sync(),
                        ledger.subtrees(),
                        soFar,
                        revisions(),
                        caveats)
                .write(path.resolve(STATE));
    }

    /** Writes the outputs. run.json comes last, so a folder that has it is complete. */
    void finish(Results results) throws IOException {
        tables.writeSummary(path.resolve(SUMMARY), results);
        SweepPage.of(results).write(path.resolve(REPORT));
        Map<String, Object> run = new LinkedHashMap<>();
        run.put("format", Checkpoint.FORMAT);
        run.put("version", Version.CURRENT);
        run.put("backend", results.backend());
        run.put("device", results.device());
        run.put("seconds", results.seconds());
        run.put("warnings", results.warnings());
        run.put("spec", spec.json());
        run.putAll(spec.ownParts());
        Json.write(path.resolve(RUN), run);
    }

    private IllegalArgumentException damaged(IllegalArgumentException cause) {
        return refusal(path, "cannot be resumed (" + cause.getMessage() + ")");
    }

    private static IllegalArgumentException refusal(Path path, String problem) {
        return new IllegalArgumentException(
                path + " " + problem + ": choose another folder, or start afresh with `withOverwrite`");
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            for (GrowingFile file : new @Nullable GrowingFile[] {cells, trials}) {
                if (file != null) {
                    file.close();
                }
            }
        }
    }
}
