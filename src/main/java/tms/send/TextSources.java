package tms.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.AlarmTargets;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.ListText;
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
import tms.strings.Wording;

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
    public AlarmTargets alarmTargets(Context context, Contacts contacts) {
        Option.refuse("means nothing with --resolved", file, lines, except, firstSeq);
        if (words.isEmpty()) {
            throw new BadInputException("name the alarm's targets, as they were named when it was raised");
        }
        checkWords(options, words, contacts, context);
        return AlarmTargets.of(Targets.parse(words.get(0), contacts), words.get(0));
    }

    public String alarmText(Context context) throws IOException {
        return context.text(words.subList(1, words.size()));
    }

    public Texts read(
            Context context,
            Contacts contacts,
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
        List<Target> targets = path == null ? Targets.parse(words.get(0), contacts) : List.of();
        if (path == null) {
            TargetWords.warnOfRadiosAfterTalkgroup(words.get(0), context::warn);
        }
        if (lines.get()) {
            // A trial text brings out faults of the targets and options before the first line does.
            return new Texts(
                    requestFactory.texts(targets, message.draft("?"), composer, null),
                    new LineReader(
                            context.in(),
                            UTF_8,
                            line -> requestFactory.texts(targets, message.draft(line), composer, seq)),
                    null);
        }
        List<OutgoingMessage> messages = new ArrayList<>();
        String incomplete = null;
        if (path == null) {
            checkWords(options, words, contacts, context);
            Draft draft = message.draft(context.text(words.subList(1, words.size())));
            messages.addAll(requestFactory.texts(targets, draft, composer, seq));
        } else {
            if (!options.isAfterDoubleDash(0)) {
                TargetWords.refuseTalkgroupAsText(options.typedCommand(), null, words);
            }
            Draft common = message.draft(words.isEmpty() ? "" : context.text(words));
            var reader = new MessageFile(common, contacts, context, (target, draft) -> {
                messages.addAll(requestFactory.texts(List.of(target), draft, composer, seq));
                Targets.checkCount(messages.size());
            });
            incomplete = readList(path, reader, context);
        }
        return new Texts(withoutDone(messages, requestFactory, context), null, incomplete);
    }

    /** Returns what to say at the end if the list is the output of a run that was cut short, and otherwise null. */
    private static @Nullable String readList(String path, MessageFile reader, Context context) throws IOException {
        String name = Context.name(path);
        ListText list = ListText.ofList(context.file(path), name, context::warn);
        if (list.isCutOff()) {
            context.warn("the last row of " + name + " is cut off, so its target and any after it are unknown");
        }
        int missing = reader.read(name, list.text());
        if (missing == 0 && !list.isCutOff()) {
            return null;
        }
        return name + " lacks " + (missing == 0 ? "the last messages" : Wording.count(missing, "message"))
                + " of its run, which was cut short.\nTo send those, give the first list again: tms send --file LIST --except "
                + path;
    }

    private List<OutgoingMessage> withoutDone(
            List<OutgoingMessage> messages, RequestFactory requestFactory, Context context) throws IOException {
        String path = except.given();
        if (path == null) {
            return messages;
        }
        String name = Context.name(path);
        ListText results = ListText.ofResults(context.file(path), name, context::warn);
        if (results.isCutOff()) {
            context.warn("the last row of " + name + " is cut off, so it does not count as done");
        }
        return requestFactory.except(messages, name, results.text(), context);
    }

    /** Checks the words of a command whose first is the targets, and whose others are the text. */
    public static void checkWords(Options options, List<String> words, Contacts contacts, Context context) {
        if (!options.isAfterDoubleDash(1)) {
            TargetWords.refuseTalkgroupAsText(options.typedCommand(), words.get(0), words.subList(1, words.size()));
        }
        TargetWords.warnOfSpaces(words, contacts, context::warn);
    }
}
