package tms.message;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.TextFile;
import tms.strings.Unicode;

/** The rows of an .xlsx workbook's first sheet, with each cell as people read it. */
final class WorkbookRows implements Table.Rows {
    /** The packed file is held in memory. */
    private static final int PACKED_LIMIT_MIB = 32;

    /** What stands for a formula whose value was not saved. */
    private static final String NO_VALUE = "#N/A";

    /** How XML that cannot hold a character writes it. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final String name;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
    private final CellFormats formats = new CellFormats();
    private long number;

    private WorkbookRows(String name, Iterator<org.dhatim.fastexcel.reader.Row> rows) {
        this.name = name;
        this.rows = rows;
    }

    static Table open(Input input) throws IOException {
        byte[] packed = input.bytes().readNBytes((PACKED_LIMIT_MIB << 20) + 1);
        if (packed.length > PACKED_LIMIT_MIB << 20) {
            throw new BadInputException(
                    input.name() + " is larger than a workbook's limit of " + PACKED_LIMIT_MIB + " MiB");
        }
        try {
            var options = new ReadingOptions(checkParts(input.name(), packed), true);
            Sheet first = new ReadableWorkbook(new ByteArrayInputStream(packed), options)
                    .getSheets()
                    .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                    .findFirst()
                    .orElseThrow();
            String name = input.name() + ", first sheet " + SafeText.quote(first.getName());
            return new Table(
                    name, new WorkbookRows(input.name(), first.openStream().iterator()));
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw unreadable(input.name(), e);
        }
    }

    /** Unpacks every part once, since a small archive may hide a vast one, or a damaged one. Returns whether it has styles. */
    private static boolean checkParts(String name, byte[] packed) throws IOException {
        long room = (long) TextFile.LIMIT_MIB << 20;
        boolean hasStyles = false;
        try (ZipFile zip = ZipFile.builder().setByteArray(packed).get()) {
            for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
                try (var in = new CheckedInputStream(zip.getInputStream(part), new CRC32())) {
                    room -= IOUtils.copyLarge(in, OutputStream.nullOutputStream(), 0, room + 1);
                    if (room < 0) {
                        throw new BadInputException(
                                name + " is larger than the limit of " + TextFile.LIMIT_MIB + " MiB when unpacked");
                    } else if (in.getChecksum().getValue() != part.getCrc()) {
                        throw new IOException(part.getName() + " is damaged");
                    }
                }
                hasStyles |= part.getName().endsWith("styles.xml");
            }
        }
        return hasStyles;
    }

    /** The library meets a malformed workbook with exceptions of any kind. */
    private static BadInputException unreadable(String name, Exception cause) {
        return new BadInputException(
                name + " is no .xlsx workbook that can be read; save it as .xlsx or as \"CSV UTF-8\" ("
                        + SafeText.quote(String.valueOf(cause.getMessage())) + ")");
    }

    @Override
    public @Nullable Row next() {
        try {
            if (!rows.hasNext()) {
                return null;
            }
            var row = rows.next();
            List<String> cells = new ArrayList<>(row.getCellCount());
            for (Cell cell : row) {
                cells.add(cell == null ? "" : Unicode.strip(text(cell)));
            }
            number = Math.max(number + 1, row.getRowNum());
            return new Row(number, cells, "", row.isHidden());
        } catch (RuntimeException e) {
            throw unreadable(name, e);
        }
    }

    private String text(Cell cell) {
        if (cell.getValue() instanceof BigDecimal value) {
            return formats.show(cell, value);
        } else if (cell.getValue() instanceof Boolean value) {
            return value ? "TRUE" : "FALSE";
        } else if (cell.getType() == CellType.FORMULA && cell.getRawValue() == null) {
            return NO_VALUE;
        }
        String text = cell.getText();
        if (text.contains("_x")) {
            text = ESCAPE.matcher(text)
                    .replaceAll(escape ->
                            Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
        }
        return text.replace("\r\n", "\n");
    }
}
