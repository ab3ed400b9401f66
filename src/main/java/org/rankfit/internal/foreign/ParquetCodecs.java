package org.rankfit.internal.foreign;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks Parquet's pages within our limit. Parquet's own codecs need Hadoop for gzip, and native code for others. */
final class ParquetCodecs implements CompressionCodecFactory {
    static final String SMALLER_GROUPS = "save the file with smaller row groups";

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput packed, int size) throws IOException {
                Limits.requireHeld("a page", size, SMALLER_GROUPS);
                return switch (codec) {
                    case UNCOMPRESSED -> packed;
                    case GZIP -> gunzip(packed, size);
                    case SNAPPY -> unpack(new SnappyDecompressor(), packed, size);
                    case ZSTD -> unpack(new ZstdDecompressor(), packed, size);
                    case LZ4_RAW -> unpack(new Lz4Decompressor(), packed, size);
                    default ->
                        throw new Refusal("the file is packed with " + codec + "; save it with snappy, zstd or gzip");
                };
            }

            @Override
            public void decompress(ByteBuffer packed, int packedSize, ByteBuffer page, int size) throws IOException {
                page.put(decompress(BytesInput.from(packed.slice().limit(packedSize)), size)
                        .toInputStream()
                        .readAllBytes());
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("Parquet files are only read");
    }

    @Override
    public void release() {}

    private static BytesInput gunzip(BytesInput packed, int size) throws IOException {
        byte[] page = new byte[size];
        try (InputStream in = new GZIPInputStream(packed.toInputStream())) {
            return whole(page, in.readNBytes(page, 0, size));
        }
    }

    private static BytesInput unpack(Decompressor codec, BytesInput packed, int size) throws IOException {
        byte[] bytes = packed.toInputStream().readAllBytes();
        byte[] page = new byte[size];
        return whole(page, size == 0 ? 0 : codec.decompress(bytes, 0, bytes.length, page, 0, size));
    }

    private static BytesInput whole(byte[] page, int filled) throws IOException {
        if (filled != page.length) {
            throw new IOException("a page is shorter than its header says");
        }
        return BytesInput.from(page);
    }
}
