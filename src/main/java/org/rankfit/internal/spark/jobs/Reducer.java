package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.rankfit.device.Backend;
import scala.Tuple2;

/**
 * Reduces each partition to one value, and merges neighbours up a tree on the executors. Spark's treeReduce merges in
 * any order, which would lose the transitions between partitions and let rounding vary from run to run.
 */
@SuppressWarnings("serial") // javac takes any package named internal for one of the JDK, when a lambda is sent.
public interface Reducer<T extends Serializable> extends Serializable {
    int FAN_IN = 16;

    T reduce(Backend backend, int partition, Iterator<Row> rows);

    T merge(Backend backend, T earlier, T later);

    default T run(Dataset<Row> data, Class<T> type) {
        return JobFailures.translated(() -> {
            JavaRDD<byte[]> level = leaves(data.javaRDD());
            while (level.getNumPartitions() > 1) {
                level = parents(level, type);
            }
            return Parcel.unpack(level.collect().get(0), type);
        });
    }

    private JavaRDD<byte[]> leaves(JavaRDD<Row> rows) {
        JavaRDD<Row> some = rows.getNumPartitions() > 0 ? rows : rows.repartition(1);
        return some.mapPartitionsWithIndex(
                (index, partition) -> {
                    T value = ExecutorBackends.compute(backend -> reduce(backend, index, partition));
                    return List.of(Parcel.pack(value)).iterator();
                },
                false);
    }

    /** Each level has one value a partition. An Integer key k goes to partition k. */
    private JavaRDD<byte[]> parents(JavaRDD<byte[]> level, Class<T> type) {
        JavaRDD<Tuple2<Integer, Tuple2<Integer, byte[]>>> keyed = level.mapPartitionsWithIndex(
                (index, only) -> Collections.singleton(new Tuple2<>(index / FAN_IN, new Tuple2<>(index, only.next())))
                        .iterator(),
                false);
        return JavaPairRDD.fromJavaRDD(keyed)
                .groupByKey((level.getNumPartitions() - 1) / FAN_IN + 1)
                .map(family -> mergeInOrder(family._2(), type));
    }

    private byte[] mergeInOrder(Iterable<Tuple2<Integer, byte[]>> children, Class<T> type) {
        Map<Integer, byte[]> ordered = new TreeMap<>();
        children.forEach(child -> ordered.put(child._1(), child._2()));
        return ExecutorBackends.compute(backend -> Parcel.pack(ordered.values().stream()
                .map(bytes -> Parcel.unpack(bytes, type))
                .reduce((earlier, later) -> merge(backend, earlier, later))
                .orElseThrow()));
    }
}
