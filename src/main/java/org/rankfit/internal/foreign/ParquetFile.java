package org.rankfit.internal.foreign;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.JulianFields;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;

/** A Parquet file's names, and then its rows. One packed row group is in memory at a time. */
public final class ParquetFile implements Sheet {
    private static final String FORMAT = "Parquet file";

    private final ParquetFileReader reader;
    private final MessageType schema;
    private final long rows;
    private List<ColumnReader> columns = List.of();
    private long leftInGroup;
    private long delivered = -1;

    private ParquetFile(ParquetFileReader reader, List<String> notes) {
        this.reader = reader;
        rows = reader.getRecordCount();
        List<Type> flat = new ArrayList<>();
        for (Type field : reader.getFileMetaData().getSchema().getFields()) {
            if (field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED)) {
                flat.add(field);
            } else {
                notes.add("left out column " + Words.quote(field.getName()) + ", which holds lists or records");
            }
        }
        if (flat.isEmpty()) {
            throw new Refusal("every column holds lists or records; save each number in a column of its own");
        }
        schema = new MessageType("table", flat);
        reader.setRequestedSchema(schema);
        for (BlockMetaData group : reader.getRowGroups()) {
            Limits.requireHeld("a row group", (double) group.getCompressedSize(), ParquetCodecs.SMALLER_GROUPS);
        }
    }

    public static Sheet open(Path file, List<String> notes) throws IOException {
        ParquetFileReader reader = null;
        try {
            reader = ParquetFileReader.open(
                    new LocalInputFile(file),
                    ParquetReadOptions.builder(new PlainParquetConfiguration())
                            .withCodecFactory(new ParquetCodecs())
                            .usePageChecksumVerification()
                            .build());
            return new ParquetFile(reader, notes);
        } catch (IOException | RuntimeException e) {
            if (reader != null) {
                reader.close();
            }
            throw Refusal.of(FORMAT, e);
        }
    }

    @Override
    public @Nullable List<Object> next() {
        if (delivered == rows) {
            return null;
        }
        try {
            return delivered++ < 0 ? names() : row();
        } catch (IOException | RuntimeException e) {
            throw Refusal.of(FORMAT, e);
        }
    }

    @Override
    public double share() {
        return (double) (delivered + 1) / (double) (rows + 1);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    /** pandas stores an index without a name as a column, which gets the name that marks row labels in its CSV files. */
    private List<Object> names() {
        return schema.getFields().stream()
                .<Object>map(field -> field.getName().replaceFirst("^__index_level_0__$", "Unnamed: 0"))
                .toList();
    }

    private List<Object> row() throws IOException {
        while (leftInGroup == 0) {
            PageReadStore group = reader.readNextRowGroup();
            ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                    group,
                    new DummyRecordConverter(schema).getRootConverter(),
                    schema,
                    reader.getFileMetaData().getCreatedBy());
            columns = schema.getColumns().stream().map(store::getColumnReader).toList();
            leftInGroup = group.getRowCount();
        }
        leftInGroup--;
        List<Object> row = new ArrayList<>(columns.size());
        for (ColumnReader column : columns) {
            boolean present =
                    column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
            // A row of empty cells would be taken for spacing.
            row.add(present ? value(column) : "NA");
            column.consume();
        }
        return row;
    }

    /** A type's stringifier knows its decimals, dates and unsigned numbers. */
    private static Object value(ColumnReader column) {
        PrimitiveType type = column.getDescriptor().getPrimitiveType();
        return switch (type.getPrimitiveTypeName()) {
            case DOUBLE -> column.getDouble();
            case FLOAT -> (double) column.getFloat();
            case BOOLEAN -> column.getBoolean() ? "TRUE" : "FALSE";
            case INT32 -> type.stringifier().stringify(column.getInteger());
            case INT64 -> withIsoOffset(type.stringifier().stringify(column.getLong()));
            case INT96 -> legacyTimestamp(column.getBinary().toByteBuffer());
            case BINARY ->
                type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation
                        ? type.stringifier().stringify(column.getBinary())
                        : column.getBinary().toStringUsingUTF8();
            case FIXED_LEN_BYTE_ARRAY -> type.stringifier().stringify(column.getBinary());
        };
    }

    private static String withIsoOffset(String text) {
        return text.replace("+0000", "Z");
    }

    /** Spark's and Hive's: nanoseconds of the day, then the Julian day. */
    private static String legacyTimestamp(ByteBuffer bytes) {
        long nanoseconds = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong();
        LocalDate day = LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, bytes.getInt());
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(day.atStartOfDay().plusNanos(nanoseconds)) + "Z";
    }
}
