package org.rankfit.internal.spark.jobs;

import java.util.Optional;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.UserDefinedType;
import org.rankfit.internal.base.Words;

/** The ways in which a column holds numbers. */
public enum ColumnKind {
    NUMBER,
    ARRAY,
    VECTOR;

    public static ColumnKind of(String column, DataType type) {
        return find(type)
                .orElseThrow(() -> new IllegalArgumentException("column " + Words.quote(column)
                        + " must be numeric, a Vector or an array of numbers, but has the type " + type.simpleString()
                        + "; cast it to double"));
    }

    /** A Vector is told by its name, so that MLlib is needed only where there is one. */
    static Optional<ColumnKind> find(DataType type) {
        if (type instanceof NumericType) {
            return Optional.of(NUMBER);
        }
        if (type instanceof ArrayType array && array.elementType() instanceof NumericType) {
            return Optional.of(ARRAY);
        }
        return type instanceof UserDefinedType<?> && type.typeName().equals("vector")
                ? Optional.of(VECTOR)
                : Optional.empty();
    }
}
