package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.airlift.compress.Compressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.zstd.ZstdCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Writes other programs' files for the tests. */
final class ForeignFiles {
    private static final String MAIN = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private ForeignFiles() {}

    static byte[] zip(Map<String, byte[]> members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> member : members.entrySet()) {
                zip.putNextEntry(new ZipEntry(member.getKey()));
                zip.write(member.getValue());
            }
        }
        return bytes.toByteArray();
    }

    /** Sheets S1, S2, … from the XML of their rows. The style 1 is a date, 2 has a time too, 3 is [h]:mm and 4 "0 days". */
    static byte[] workbook(String... sheets) throws IOException {
        Map<String, byte[]> parts = new LinkedHashMap<>();
        StringBuilder names = new StringBuilder();
        StringBuilder links = new StringBuilder();
        for (int k = 1; k <= sheets.length; k++) {
            names.append("<sheet name='S" + k + "' sheetId='" + k + "' r:id='r" + k + "'/>");
            links.append("<Relationship Id='r" + k + "' Target='worksheets/sheet" + k + ".xml'/>");
            parts.put(
                    "xl/worksheets/sheet" + k + ".xml",
                    ("<worksheet><sheetData>" + sheets[k - 1] + "</sheetData></worksheet>").getBytes(UTF_8));
        }
        Map.of(
                        "[Content_Types].xml",
                        "<Types><Override PartName='/xl/styles.xml' ContentType='" + MAIN + "styles+xml'/></Types>",
                        "xl/workbook.xml",
                        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>"
                                + names + "</sheets></workbook>",
                        "xl/_rels/workbook.xml.rels",
                        "<Relationships>" + links + "</Relationships>",
                        "xl/styles.xml",
                        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[Red]0 \"days\"'/></numFmts><cellXfs>"
                                + "<xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='22'/><xf numFmtId='46'/>"
                                + "<xf numFmtId='164'/></cellXfs></styleSheet>")
                .forEach((name, xml) -> parts.put(name, xml.getBytes(UTF_8)));
        return zip(parts);
    }

    /** The XML of a row. A string that begins with "&lt;c" is a cell's own XML. */
    static String row(int number, Object... cells) {
        StringBuilder xml = new StringBuilder("<row r='" + number + "'>");
        for (Object cell : cells) {
            if (cell instanceof String text) {
                xml.append(text.startsWith("<c") ? text : "<c t='inlineStr'><is><t>" + text + "</t></is></c>");
            } else {
                xml.append("<c><v>" + cell + "</v></c>");
            }
        }
        return xml + "</row>";
    }

    static Path mat(Path file, int deflateLevel, Map<String, Array> variables) throws IOException {
        var content = Mat5.newMatFile();
        variables.forEach(content::addArray);
        try (Sink sink = Sinks.newStreamingFile(file.toFile())) {
            Mat5.newWriter(sink).setDeflateLevel(deflateLevel).writeMat(content);
        }
        return file;
    }

    /** Seven rows make a row group. */
    static Path parquet(Path file, CompressionCodecName codec, String fields, List<Consumer<Group>> rows)
            throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType("message table {" + fields + "}");
        Files.deleteIfExists(file);
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withConf(new PlainParquetConfiguration())
                .withType(schema)
                .withCodecFactory(new Packer(codec))
                .withCompressionCodec(codec)
                .withRowGroupRowCountLimit(7)
                .build()) {
            for (Consumer<Group> row : rows) {
                Group group = new SimpleGroup(schema);
                row.accept(group);
                writer.write(group);
            }
        }
        return file;
    }

    private record Packer(CompressionCodecName getCodecName)
            implements CompressionCodecFactory, CompressionCodecFactory.BytesInputCompressor {
        @Override
        public BytesInput compress(BytesInput page) throws IOException {
            byte[] bytes = page.toInputStream().readAllBytes();
            return switch (getCodecName) {
                case GZIP -> BytesInput.from(Tables.gzip(bytes));
                case SNAPPY -> pack(new SnappyCompressor(), bytes);
                case ZSTD -> pack(new ZstdCompressor(), bytes);
                case LZ4_RAW -> pack(new Lz4Compressor(), bytes);
                default -> BytesInput.from(bytes);
            };
        }

        private static BytesInput pack(Compressor codec, byte[] bytes) {
            byte[] packed = new byte[codec.maxCompressedLength(bytes.length)];
            return BytesInput.from(packed, 0, codec.compress(bytes, 0, bytes.length, packed, 0, packed.length));
        }

        @Override
        public BytesInputCompressor getCompressor(CompressionCodecName codec) {
            return this;
        }

        @Override
        public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void release() {}
    }
}
