package org.rankfit.internal.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.io.JsonObject;

/**
 * The one file that says how much of a folder's growing files counts. It is replaced atomically.
 *
 * @param trialBytes the length of trials.csv, or −1 for a sweep without it
 * @param subtrees the tallies of the cell in progress, for each estimator
 * @param revisions each estimator's, when the last trials were computed; empty in a folder of rankfit 0.1
 * @param caveats what earlier runs found to be said about the recorded trials
 */
record Checkpoint(
        String fingerprint,
        long cellBytes,
        long trialBytes,
        List<List<ErrorStatistics>> subtrees,
        History history,
        List<Integer> revisions,
        List<String> caveats) {
    static final int FORMAT = 1;

    private static final Pattern SPACE = Pattern.compile(" ");
    private static final int FIELDS = 6;

    static Checkpoint of(JsonObject json) {
        return new Checkpoint(
                json.string("fingerprint"),
                json.longInteger("cellBytes"),
                json.longInteger("trialBytes"),
                json.strings("subtrees").stream().map(Checkpoint::decode).toList(),
                new History(json.strings("backends"), json.string("device"), json.number("seconds")),
                json.has("revisions") ? json.list("revisions", json::asInteger) : List.of(),
                json.has("caveats") ? json.strings("caveats") : List.of());
    }

    /** The revision of the estimator at this place in the spec. */
    int revision(int method) {
        return method < revisions.size() ? revisions.get(method) : 1;
    }

    void write(Path file) throws IOException {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("version", Version.CURRENT);
        json.put("fingerprint", fingerprint);
        json.put("cellBytes", cellBytes);
        json.put("trialBytes", trialBytes);
        json.put("subtrees", subtrees.stream().map(Checkpoint::encode).toList());
        json.put("backends", history.backends());
        json.put("device", history.device());
        json.put("seconds", history.seconds());
        json.put("revisions", revisions);
        json.put("caveats", caveats);
        Json.write(file, json);
    }

    /** Words with spaces between them, as JSON has no infinity for a sum of squares that overflowed. Counts of
     * ranks follow the last word after slashes, if there are any. */
    static String encode(List<ErrorStatistics> all) {
        return String.join(
                " ",
                all.stream()
                        .map(m -> m.trials() + " " + m.failed() + " " + m.mean() + " " + m.squares() + " " + m.max()
                                + " " + m.rankSum()
                                + (m.exact() + m.excess() == 0 ? "" : "/" + m.exact() + "/" + m.excess()))
                        .toList());
    }

    static List<ErrorStatistics> decode(String line) {
        String[] words = line.isEmpty() ? new String[0] : SPACE.split(line, -1);
        if (words.length % FIELDS != 0) {
            throw new IllegalArgumentException("a record has " + words.length + " numbers");
        }
        return IntStream.iterate(0, i -> i < words.length, i -> i + FIELDS)
                .mapToObj(i -> decode(words, i))
                .toList();
    }

    private static ErrorStatistics decode(String[] words, int first) {
        String[] ranks = words[first + 5].split("/", -1);
        if (ranks.length != 1 && ranks.length != 3) {
            throw new IllegalArgumentException("a record has " + ranks.length + " numbers about ranks");
        }
        return new ErrorStatistics(
                Long.parseLong(words[first]),
                Long.parseLong(words[first + 1]),
                Double.parseDouble(words[first + 2]),
                Double.parseDouble(words[first + 3]),
                Double.parseDouble(words[first + 4]),
                Double.parseDouble(ranks[0]),
                ranks.length == 1 ? 0 : Long.parseLong(ranks[1]),
                ranks.length == 1 ? 0 : Long.parseLong(ranks[2]));
    }
}
