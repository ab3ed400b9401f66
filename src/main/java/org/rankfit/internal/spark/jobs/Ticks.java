package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;

/**
 * Reads a time column as whole ticks: its own values, or microseconds since 1970.
 *
 * @param step the ticks from one instant to the next
 */
record Ticks(String column, DataType type, long step) implements Serializable {
    static final long MICROS_PER_DAY = 86_400_000_000L;

    private static final List<DataType> INTEGERS =
            List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

    static Ticks of(String column, DataType type, SeriesRoles.Step step) {
        String subject = "the time column " + Words.quote(column) + " has the type " + type.simpleString();
        boolean date = type.equals(DataTypes.DateType);
        if (date || type.equals(DataTypes.TimestampType) || type.equals(DataTypes.TimestampNTZType)) {
            if (!step.isDuration() && !(date && step.ticks() == 0)) {
                throw new IllegalArgumentException(subject + ": give the time between rows with withStep(Duration)");
            }
            return new Ticks(column, type, step.isDuration() ? step.ticks() : MICROS_PER_DAY);
        }
        if (!INTEGERS.contains(type) && !(type instanceof DecimalType decimal && decimal.scale() == 0)) {
            throw new IllegalArgumentException(subject + ", but must hold integers, dates or timestamps");
        }
        if (step.isDuration()) {
            throw new IllegalArgumentException(subject + ": give the step as a number, with withStep(long)");
        }
        return new Ticks(column, type, Math.max(1, step.ticks()));
    }

    Column ticks(Frame frame) {
        Column time = frame.column(column);
        if (type.equals(DataTypes.DateType)) {
            return functions.unix_date(time).cast(DataTypes.LongType).multiply(MICROS_PER_DAY);
        }
        if (type.equals(DataTypes.TimestampNTZType)) {
            // Spark's own differences of such times are absent from 3.5, or pass through the session's time zone.
            UDF1<@Nullable LocalDateTime, @Nullable Long> micros =
                    at -> at == null ? null : ChronoUnit.MICROS.between(LocalDate.EPOCH.atStartOfDay(), at);
            return functions.udf(micros, DataTypes.LongType).apply(time);
        }
        return type.equals(DataTypes.TimestampType) ? functions.unix_micros(time) : time.cast(DataTypes.LongType);
    }

    String show(long ticks) {
        Instant instant = Instant.EPOCH.plus(ticks, ChronoUnit.MICROS);
        if (type.equals(DataTypes.DateType)) {
            return LocalDate.ofInstant(instant, ZoneOffset.UTC).toString();
        }
        if (type.equals(DataTypes.TimestampNTZType)) {
            return LocalDateTime.ofInstant(instant, ZoneOffset.UTC).toString();
        }
        return type.equals(DataTypes.TimestampType) ? instant.toString() : Long.toString(ticks);
    }
}
