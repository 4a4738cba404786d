package tms.message;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.TextFile;

/**
 * Reads contacts as people write them, and as radio programming software exports them. A row that cannot be read spoils
 * only its own contact, and a file with a fault still gives the contacts that are certain.
 */
final class ContactsFile {
    private static final String NO_ID = "the row has no ID";

    /**
     * @param fault what is wrong with the file, for which a command refuses it
     * @param isWhole whether it was read to its end
     *
     */
    record Reading(ContactIndex index, @Nullable String fault, boolean isWhole) {
        /** What is wrong with the file, or else with the first contact that is not just without a radio. */
        @Nullable
        String problem() {
            return fault != null
                    ? fault
                    : index.faults()
                            .filter(cause -> !cause.endsWith(NO_ID))
                            .findFirst()
                            .orElse(null);
        }

        boolean hasUsable() {
            return index.faults().count() < index.size();
        }
    }

    private final Path file;
    private final Charset charset;
    private ContactIndex.Builder index = new ContactIndex.Builder();
    private @Nullable String fault;

    private ContactsFile(Path file, Charset charset) {
        this.file = file;
        this.charset = charset;
    }

    static Reading read(Path file, Charset charset) throws IOException {
        var reader = new ContactsFile(file, charset);
        try {
            boolean isWhole = reader.tryToRead();
            return new Reading(reader.index.build(), reader.fault, isWhole);
        } catch (OutOfMemoryError e) {
            reader.index = new ContactIndex.Builder(); // which frees room for the message
            return new Reading(
                    ContactIndex.EMPTY, Input.tooLargeForMemory(file.toString()).getMessage(), false);
        }
    }

    private boolean tryToRead() throws IOException {
        try (var input = new Input(file.toString(), TextFile.open(file), charset)) {
            read(input);
            return true;
        } catch (BadInputException e) {
            note(e);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        return false;
    }

    private void note(BadInputException found) {
        if (fault == null) {
            fault = found.getMessage();
        }
    }

    private void read(Input input) throws IOException {
        if (input.kind() == Input.Kind.JSON) {
            throw new BadInputException(
                    file + " is JSON, and contacts are read from a table; download or save it as CSV");
        }
        Table table = Table.open(input, true, this::note);
        Header header = table.header();
        if (header != null && header.hasIds()) {
            readHeaded(table, header);
        } else if (!QdmrCodeplug.read(file, this::add)) {
            if (header != null) {
                throw new BadInputException(file + " has no column of IDs; call it 'Radio ID' or 'Talkgroup'");
            }
            new HeaderlessContacts(table, String.valueOf(file.getFileName()), this::add).read(this::note);
        }
    }

    private void readHeaded(Table table, Header header) {
        int name = header.find(Column.NAME);
        int callsign = header.find(Column.CALLSIGN);
        var details = new DetailsReader(header);
        if (name < 0 && callsign < 0) {
            throw new BadInputException(file + " has no column for the names; call it 'Name'");
        }
        PartyReader parties = table.parties(header);
        table.forEach(
                row -> {
                    for (Party party : parties.read(row)) {
                        ContactIndex.Entry entry = entry(row.cell(name), party, row, details);
                        index.add(entry);
                        if (!row.cell(callsign).isEmpty()) {
                            index.add(entry.withName(row.cell(callsign), false));
                        }
                        // Someone who has no radio is in no team.
                        for (String team : party.written().isEmpty() ? List.<String>of() : details.teams(row)) {
                            index.add(entry.withName(team, true));
                        }
                    }
                },
                this::note);
    }

    private ContactIndex.Entry entry(String name, Party party, Row row, DetailsReader details) {
        try {
            return entry(name, party, details.format(row), details.acks(row), row.number());
        } catch (BadInputException e) {
            return entry(name, party.doubted(String.valueOf(e.getMessage())), null, true, row.number());
        }
    }

    private void add(String name, Party party, long line) {
        index.add(entry(name, party, null, true, line));
    }

    private ContactIndex.Entry entry(String name, Party party, @Nullable Format format, boolean acks, long line) {
        Target target = null;
        String cause = NO_ID;
        try {
            if (!party.written().isEmpty()) {
                target = Targets.literal(party.written());
                target = party.called(target);

                return new ContactIndex.Entry(name, false, target, format, acks, party.isAllCall(), null);
            }
        } catch (BadInputException e) {
            cause = requireNonNullElse(party.doubt(), String.valueOf(e.getMessage()));
        }
        String placed = file + ", line " + line + ": " + cause;
        return new ContactIndex.Entry(name, false, target, null, true, false, placed);
    }

    /** Receives each contact of a file that has no header. */
    interface Sink {
        void add(String name, Party party, long line);
    }
}
