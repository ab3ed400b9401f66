package org.rankfit.internal.io;

import java.io.CharConversionException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;

/** Builds a tree from Jackson's tokens, and puts its errors in a user's words. */
final class JsonReader {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Json.MAX_TEXT_LENGTH)
                    .maxNameLength(Json.MAX_TEXT_LENGTH)
                    .maxNumberLength(Json.MAX_NUMBER_LENGTH)
                    .build())
            .build();

    private final JsonParser parser;
    private final Watched in;
    private final String source;

    private JsonReader(JsonParser parser, Watched in, String source) {
        this.parser = parser;
        this.in = in;
        this.source = source;
    }

    static @Nullable Object read(InputStream stream, String source) throws IOException {
        Watched in = new Watched(stream);
        try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), in)) {
            return new JsonReader(parser, in, source).document();
        } catch (JacksonIOException e) {
            if (e.getCause() instanceof CharConversionException) {
                throw new IllegalArgumentException(source + " is not JSON: it is not text", e);
            }
            throw new IOException(e.getOriginalMessage(), e);
        }
    }

    private @Nullable Object document() {
        boolean complete = false;
        try {
            if (parser.nextToken() == null) {
                throw new IllegalArgumentException(source + " is empty, but should hold JSON");
            }
            Object value = value(1);
            complete = true;
            if (parser.nextToken() == null) {
                return value;
            }
        } catch (JacksonIOException e) {
            throw e;
        } catch (JacksonException e) {
            if (!complete) {
                throw error(e.getLocation() == null ? parser.currentLocation() : e.getLocation(), explain(e));
            }
        }
        throw error("there is more text after the end of the JSON value");
    }

    private @Nullable Object value(int depth) {
        if (depth > Json.MAX_NESTING && parser.currentToken().isStructStart()) {
            throw error("lists and objects nest deeper than the limit of " + Json.MAX_NESTING);
        }
        return switch (parser.currentToken()) {
            case START_OBJECT -> object(depth);
            case START_ARRAY -> list(depth);
            case VALUE_STRING -> parser.getString();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            default -> null;
        };
    }

    private Map<String, @Nullable Object> object(int depth) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String key = parser.currentName();
            if (object.containsKey(key)) {
                throw error("the key " + Words.quote(key) + " appears twice");
            }
            parser.nextToken();
            object.put(key, value(depth + 1));
        }
        return object;
    }

    private List<@Nullable Object> list(int depth) {
        Reals reals = new Reals();
        while (parser.nextToken() == JsonToken.VALUE_NUMBER_FLOAT) {
            reals.append(real());
        }
        if (parser.currentToken() == JsonToken.END_ARRAY) {
            return reals;
        }
        List<@Nullable Object> list = new ArrayList<>(reals);
        do {
            list.add(value(depth + 1));
        } while (parser.nextToken() != JsonToken.END_ARRAY);
        return list;
    }

    private Number number() {
        if (parser.currentToken() == JsonToken.VALUE_NUMBER_INT
                && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
            return parser.getLongValue();
        }
        return real();
    }

    private double real() {
        double value = parser.getDoubleValue();
        if (!Double.isFinite(value)) {
            throw error("the number " + Words.quote(parser.getString()) + " is too large for a double");
        }
        return value;
    }

    private String explain(JacksonException e) {
        String message = String.valueOf(e.getOriginalMessage());
        if (e instanceof StreamConstraintsException) {
            return message.startsWith("Number")
                    ? "a number is longer than the limit of " + Json.MAX_NUMBER_LENGTH + " digits"
                    : "a string is longer than the limit of " + Json.MAX_TEXT_LENGTH + " characters";
        }
        if (message.contains("end-of-input") || (!parser.streamReadContext().inRoot() && in.ended)) {
            return "the JSON is truncated: it ends before its last bracket or quote is closed";
        }
        return "not valid JSON: " + syntaxFault(message);
    }

    /** Jackson has no error codes, and its messages name its own settings. One that is not known here gets the last line. */
    private static String syntaxFault(String message) {
        Matcher quoted = Pattern.compile("'(.[^']*)'").matcher(message);
        String found = quoted.find() ? Words.quote(quoted.group(1)) : "character";
        if (message.contains("comment")) {
            return "comments are not allowed";
        } else if (message.contains("UTF-8")) {
            return "the text is not UTF-8";
        } else if (message.contains("numeric value") || message.startsWith("Non-standard token")) {
            return "a number must be finite and written like 12, -0.5 or 1e-3";
        } else if (message.contains("escape")) {
            return "a string holds a line break or a lone backslash; close its quote, or double the backslash";
        } else if (message.contains("expecting comma")) {
            return "a comma is missing before " + found;
        } else if (message.contains("colon")) {
            return "a colon is missing before " + found;
        } else if (message.startsWith("Unexpected character") && (found.equals("'}'") || found.equals("']'"))) {
            return "a value is missing before " + found + ", or there is a comma too many";
        } else if (message.contains("close marker")) {
            return "the bracket " + found + " does not match the one that is open";
        }
        return "unexpected " + found + " (keys and text go in double quotes)";
    }

    private IllegalArgumentException error(String problem) {
        return error(parser.currentTokenLocation(), problem);
    }

    private IllegalArgumentException error(TokenStreamLocation at, String problem) {
        return new IllegalArgumentException(
                source + ", line " + at.getLineNr() + ", column " + Math.max(1, at.getColumnNr()) + ": " + problem);
    }

    /** Notes the end of the input, which tells a word that was cut short, as in {@code [tru}, from a wrong one. */
    private static final class Watched extends FilterInputStream {
        private boolean ended;

        Watched(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int count = super.read(bytes, offset, length);
            ended = count < 0;
            return count;
        }
    }
}
