package tms.message;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.io.LineNumberReader;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.NotTextException;
import tms.strings.SafeText;

/**
 * Reads JSON Lines, or an array of objects, as the rows of a table. A power cut leaves a run's saved output with half a
 * row at its end, or with NULs where the last rows should be. Any other list that ends so is refused.
 */
final class JsonRows {
    private static final int LONGEST_ROW = 1 << 20;

    private final Input input;
    private final Consumer<JsonRow> sink;
    private boolean isOutput;
    private @Nullable JsonRow last;
    private @Nullable NotTextException badBytes;

    /** The line on which the row that is being read starts, or 0 between rows. */
    private int line;

    private JsonRows(Input input, boolean isOutput, Consumer<JsonRow> sink) {
        this.input = input;
        this.isOutput = isOutput;
        this.sink = sink;
    }

    /**
     * Hands over each row, and returns whether a damaged end was left out. A complaint about a row is given its place.
     *
     * @param isOutput whether it is known to be a run's output, so that not even the first row need be whole
     */
    static boolean read(Input input, boolean isOutput, Consumer<JsonRow> sink) throws IOException {
        return new JsonRows(input, isOutput, sink).read();
    }

    private boolean read() throws IOException {
        var text = new LineNumberReader(input.json(fault -> badBytes = fault));
        JsonFactory json = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxStringLength(LONGEST_ROW)
                        .build())
                .build();
        JsonParser parser = json.createParser(text);
        try {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
                    readRow(parser);
                }
            }
        } catch (JsonProcessingException e) {
            text.transferTo(Writer.nullWriter());
            if (isOutput && line == text.getLineNumber()) {
                return true;
            }
            String cause = e instanceof JsonEOFException
                    ? "it ends in the middle of a row; finish or remove that line"
                    : SafeText.line(e.getOriginalMessage().replaceFirst(": enable `.*", ""));
            throw new BadInputException("this is not JSON: " + cause)
                    .at(place(parser.currentLocation().getLineNr()));
        }
        if (badBytes != null && !isOutput) {
            throw notUtf8(badBytes);
        }
        return badBytes != null;
    }

    private void readRow(JsonParser parser) throws IOException {
        int start = parser.currentTokenLocation().getLineNr();
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw new BadInputException(SafeText.quote(parser.getText())
                            + " is not an object such as {\"to\": 1234, \"text\": \"Hi\"}")
                    .at(place(start));
        }
        line = start;
        long offset = parser.currentLocation().getCharOffset();
        List<String> keys = new ArrayList<>();
        List<String> values = new ArrayList<>();
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            JsonToken value = parser.nextToken();
            if (parser.currentLocation().getCharOffset() - offset > LONGEST_ROW) {
                throw new BadInputException("the row is larger than the limit of 1 MiB").at(place(start));
            } else if (value.isStructStart() && JsonRow.isRead(key)) {
                throw new BadInputException(SafeText.quote(key) + " should be one value").at(place(start));
            } else if (value.isStructStart()) {
                parser.skipChildren();
            } else if (value != JsonToken.VALUE_NULL) {
                keys.add(key);
                values.add(parser.getText());
            }
        }
        line = 0;

        // The bytes are decoded ahead of the rows. NULs straight after a row do not harm it.
        if (badBytes != null
                && (badBytes.line() < start || String.join("", values).contains("\uFFFD"))) {
            throw notUtf8(badBytes);
        }
        try {
            handOver(keys, new Row(start, values, "", false));
        } catch (BadInputException e) {
            throw e.at(place(start));
        }
    }

    private void handOver(List<String> keys, Row cells) {
        // Most rows have the keys of the one before.
        last = last != null && last.header().headings().equals(keys)
                ? last.withCells(cells)
                : new JsonRow(new Header(keys), cells);
        isOutput |= last.isDone() || last.isEarlier();
        sink.accept(last);
    }

    private BadInputException notUtf8(NotTextException fault) {
        return new BadInputException("this is not UTF-8 text, as JSON must be; save it as UTF-8")
                .at(place(fault.line()));
    }

    private String place(long number) {
        return input.name() + ", line " + number;
    }
}
