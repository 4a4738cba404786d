package tms.decode;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.DecodeSettings;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.message.Contacts;
import tms.option.Context;
import tms.strings.LiveInput;
import tms.strings.SafeText;
import tms.strings.TextFile;
import tms.strings.Wording;
import tms.terminal.BatchPrinter;
import tms.terminal.Exit;
import tms.terminal.Result;

/** One run of {@code decode}: it reads each input, prints its events, and says what else the user should know of it. */
public final class DecodeRun {
    private final DecodeSettings settings;
    private final Predicate<Event> wanted;
    private final Contacts contacts;
    private final BatchPrinter printer;
    private final Context context;
    private long events;
    private int code = Exit.OK;

    public DecodeRun(
            DecodeSettings settings,
            Predicate<Event> wanted,
            Contacts contacts,
            BatchPrinter printer,
            Context context) {
        this.settings = settings;
        this.wanted = wanted;
        this.contacts = contacts;
        this.printer = printer;
        this.context = context;
    }

    public int exitCode() {
        return code;
    }

    void read(DecodeInputs.Input input) {
        long before = events;
        String content = input.content();
        try {
            if (input.isPaste()) {
                conclude(
                        SafeText.quote(content.strip()),
                        Decoder.decodeArguments(content, settings, sink(null)),
                        events > before);
            } else if (content.equals("-")) {
                context.sayIfWaitingForTerminal("a paste");
                conclude("standard input", decode(context.in(), null), events > before);
            } else if (Files.isDirectory(Path.of(content))) {
                readFolder(Path.of(content));
            } else {
                conclude(SafeText.quote(content), decode(TextFile.open(Path.of(content)), null), events > before);
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Most files of a folder hold no radio data, so only a folder with none at all is worth a word. */
    private void readFolder(Path folder) {
        long before = events;
        FolderWalk.walk(
                folder,
                file -> {
                    try {
                        decode(TextFile.open(file), file.toString());
                    } catch (IOException e) {
                        fail(e);
                    }
                },
                this::fail);
        printer.flush();
        if (events == before) {
            context.terminal()
                    .error("nothing to decode in the folder " + SafeText.quote(folder.toString())
                            + ".\nName one of its files to learn why.");
            code = Math.max(code, Exit.FAILED);
        }
    }

    private InputStatistics decode(InputStream source, @Nullable String file) throws IOException {
        try (source) {
            return Decoder.decode(new LiveInput(source, printer::flush), settings, sink(file));
        }
    }

    private Consumer<Event> sink(@Nullable String file) {
        return event -> {
            events++;
            if (!wanted.test(event)) {
                return;
            }
            if (event.body() instanceof Event.Failure) {
                code = Math.max(code, Exit.FAILED);
            }
            Result result = new EventResult(event, contacts, 0);
            printer.add(file == null ? result : new FileResult(file, result), event.bytes().length);
        };
    }

    private void fail(IOException fault) {
        printer.flush();
        context.terminal().error(String.valueOf(fault.getMessage()));
        code = Exit.FAULT;
    }

    private void conclude(String name, InputStatistics statistics, boolean found) {
        printer.flush();
        if (!found) {
            String content = statistics.toString().isEmpty() ? "" : ", which has " + statistics;
            context.terminal()
                    .error("nothing to decode in " + name + content + ".\n"
                            + statistics.emptyCause().advice());
            code = Math.max(code, Exit.FAILED);
            return;
        }
        statistics.notations().forEach(notation -> context.note("tms: read as " + notation));
        if (statistics.unverifiedTexts() > 0) {
            context.warn("passed over " + Wording.count(statistics.unverifiedTexts(), "possible DMR Standard text")
                    + " among other words, with no size or checksum; --as dmr-standard reads such");
        }
    }
}
