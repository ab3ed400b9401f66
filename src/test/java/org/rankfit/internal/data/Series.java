package org.rankfit.internal.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.Meaning;
import org.rankfit.internal.io.TableOptions;

/**
 * What a table is read as.
 *
 * @param trajectories each as the values of the column v, which numbers the instants
 */
record Series(List<List<Integer>> trajectories, @Nullable Step step, String notes) {
    /** A clock's cells under this name, each beside its index. */
    static String table(String name, List<String> clock) {
        StringBuilder text = new StringBuilder(name + "\tv\n");
        IntStream.range(0, clock.size()).forEach(i -> text.append(clock.get(i) + "\t" + i + "\n"));
        return text.toString();
    }

    static Series read(String text) throws IOException {
        return read(text, Meaning.NONE);
    }

    static Series read(String text, Meaning meaning) throws IOException {
        Path path = Files.writeString(Files.createTempFile("series", ".csv"), text);
        List<List<Integer>> all = new ArrayList<>();
        List<Integer> current = new ArrayList<>();
        try (SeriesFiles files = new SeriesFiles(
                new Role(List.of(path), List.of("v")), Role.NONE, TableOptions.DEFAULTS.withMeaning(meaning))) {
            files.start();
            files.readInto(
                    new Instants() {
                        @Override
                        public void add(double[] state, double[] input) {
                            current.add((int) state[0]);
                        }

                        @Override
                        public void endTrajectory() {
                            if (!current.isEmpty()) {
                                all.add(List.copyOf(current));
                                current.clear();
                            }
                        }
                    },
                    (done, total) -> {});
            return new Series(all, files.step(), String.join("\n", files.notes()));
        } finally {
            Files.delete(path);
        }
    }

    static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }
}
