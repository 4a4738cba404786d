package tms.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.AlarmTargets;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Input;
import tms.message.MessageFile;
import tms.message.TargetWords;
import tms.message.Targets;
import tms.option.Context;
import tms.option.MessageOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.Values;
import tms.protocol.Target;
import tms.request.LineReader;
import tms.request.OutgoingMessage;
import tms.request.RequestFactory;
import tms.strings.BadInputException;

/** The arguments and options from which {@code send} takes its targets and texts. */
public final class TextSources {
    private final Options options;
    private final List<String> words;
    private final Option<String> file;
    private final Option<Boolean> lines;
    private final Option<String> except;
    private final Option<Integer> firstSeq;

    /**
     * What is to be sent.
     *
     * @param messages all of it; for a stream, a sample of what will come
     * @param stream what gives the rest, if it is one
     * @param incompleteRunWarning what to say at the end, if the file came from a run that was killed
     */
    public record Texts(
            List<OutgoingMessage> messages,
            @Nullable LineReader stream,
            @Nullable String incompleteRunWarning) {}

    public TextSources(Options options) {
        this.options = options;
        words = options.words("TARGETS", List.of());
        options.section("Input");
        file = options.value("--file", "FILE", Values.text(), null, "A list of targets, CSV, TSV or JSON Lines.");
        lines = options.flag("--lines", "Send each line of standard input as it comes.");
        except = options.value("--except", "FILE", Values.text(), null, "Skip what this --json output shows as done.");
        firstSeq = MessageOptions.seq(options, 31, "the next");
    }

    public boolean isStream() {
        return lines.get();
    }

    /** Whether the run is worth a summary even if it comes to one message. */
    public boolean isList() {
        return lines.get() || file.given() != null || except.given() != null;
    }

    /** The targets of one alarm, which neither a list nor a stream is. */
    public AlarmTargets alarmTargets(Contacts contacts) {
        Option.refuse("means nothing with --resolved", file, lines, except, firstSeq);
        if (words.isEmpty()) {
            throw new BadInputException("name the alarm's targets, as they were named when it was raised");
        }
        checkWords(options, words, contacts);
        return AlarmTargets.of(Targets.parse(words.get(0), contacts), words.get(0));
    }

    public String alarmText(Context context, Charset charset) throws IOException {
        return context.alarmText(words.subList(1, words.size()), charset);
    }

    /**
     * How the inputs are read.
     *
     * @param isAlarm whether a text on standard input goes whatever its bytes are
     */
    public record Reading(Charset charset, boolean isAlarm) {
        String text(Context context, List<String> words) throws IOException {
            return isAlarm ? context.alarmText(words, charset) : context.text(words, charset);
        }
    }

    public Texts read(
            Context context,
            Contacts contacts,
            Reading reading,
            MessageOptions message,
            Composer composer,
            RequestFactory requestFactory)
            throws IOException {
        String path = file.given();
        Integer seq = firstSeq.given();
        if (path == null && words.isEmpty()) {
            throw new BadInputException("name a target, as in: tms send RADIO \"Gate 4 open\"");
        } else if (lines.get() && (path != null || words.size() > 1 || except.given() != null)) {
            throw new BadInputException("--lines takes its texts from standard input; give it only the targets");
        }

        if (lines.get()) {
            List<Target> targets = Targets.parse(words.get(0), contacts);
            var stream = new LineReader(
                    context.in(),
                    reading.charset,
                    line -> requestFactory.texts(targets, message.draft(line), composer, seq));
            // A trial text brings out faults of the targets and options before the first line does.
            return new Texts(requestFactory.texts(targets, message.draft("?"), composer, null), stream, null);
        }

        List<OutgoingMessage> messages = new ArrayList<>();
        String incomplete = null;
        if (path == null) {
            checkWords(options, words, contacts);
            List<Target> targets = Targets.parse(words.get(0), contacts);
            Draft draft = message.draft(reading.text(context, words.subList(1, words.size())));
            messages.addAll(requestFactory.texts(targets, draft, composer, seq));
        } else {
            checkTextForFile(options, words, contacts);
            Draft typed = message.draft(words.isEmpty() ? "" : reading.text(context, words));
            try (Input list = context.input(path, reading.charset)) {
                var budget = MemoryBudget.forHolding();
                var reader = new MessageFile(typed, contacts, (target, draft) -> {
                    List<OutgoingMessage> parts = requestFactory.texts(List.of(target), draft, composer, seq);
                    messages.addAll(parts);
                    Targets.checkCount(messages.size());
                    budget.take(parts);
                });
                incomplete = adviceOnMissing(reader.read(list, context), list.name(), path);
            }
        }
        if (except.given() == null) {
            return new Texts(messages, null, incomplete);
        }
        try (Input output = context.input(except.get(), UTF_8)) {
            return new Texts(requestFactory.except(messages, output, context), null, incomplete);
        }
    }

    private static @Nullable String adviceOnMissing(@Nullable String missing, String name, String path) {
        if (missing == null) {
            return null;
        }
        return name + " lacks " + missing
                + " of its run, which was cut short.\nTo send those, give the first list again: tms send --file LIST --except "
                + TargetWords.forShell(path);
    }

    /** Checks the words of a command whose first is the targets, and whose others are the text. */
    public static void checkWords(Options options, List<String> words, Contacts contacts) {
        if (!options.isAfterDoubleDash(1)) {
            TargetWords.check(options::typedCommand, words.get(0), words.subList(1, words.size()), contacts);
        }
    }

    /** Checks the words of a command whose targets are in a file. */
    public static void checkTextForFile(Options options, List<String> words, Contacts contacts) {
        if (!options.isAfterDoubleDash(0)) {
            TargetWords.check(options::typedCommand, null, words, contacts);
        }
    }
}
