package org.rankfit.internal.cuda;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Buffer;

/** Holds a {@link Value} from its first write on. Buffers share values, and a write to a part copies a shared one. */
final class DeviceBuffer implements Buffer {
    private final int rows;
    private final int columns;
    private @Nullable Value value;

    DeviceBuffer(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
    }

    static DeviceBuffer of(Buffer buffer) {
        return (DeviceBuffer) buffer;
    }

    static Value content(Buffer buffer) {
        Value value = of(buffer).value;
        if (value == null) {
            throw new IllegalStateException("a buffer was read before it was written");
        }
        return value;
    }

    /** Gives the buffer new memory for a kernel to fill; {@link View#NONE} for no buffer. */
    static View target(Operation operation, @Nullable Buffer buffer) {
        return buffer == null
                ? View.NONE
                : of(buffer)
                        .take(Value.undefined(operation, buffer.rows(), buffer.columns()))
                        .view(operation);
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return columns;
    }

    /** Becomes a holder of this value in place of the caller, and returns it. */
    Value take(Value next) {
        release();
        value = next;
        return next;
    }

    /** Dense memory with the present content, to change. */
    View forWriting(Operation operation) {
        return value == null
                ? target(operation, this)
                : take(value.forWriting(operation)).dense(operation);
    }

    void release() {
        if (value != null) {
            value.release();
            value = null;
        }
    }
}
