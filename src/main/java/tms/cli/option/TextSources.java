package tms.cli.option;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.delivery.LineReader;
import tms.delivery.OutgoingMessage;
import tms.delivery.RequestFactory;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.MessageFile;
import tms.message.Targets;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.Wording;

/** The arguments and options from which {@code send} takes its targets and texts. */
public final class TextSources {
    private final List<String> words;
    private final Option<String> file;
    private final Option<Boolean> lines;
    private final Option<String> except;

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
        words = options.words("TARGETS", List.of());
        options.section("Input");
        file = options.value("--file", "FILE", Values.text(), null, "A list of targets, CSV, TSV or JSON Lines.");
        lines = options.flag("--lines", "Send each line of standard input as it comes.");
        except = options.value("--except", "FILE", Values.text(), null, "Skip what this --json output shows as done.");
    }

    public boolean isStream() {
        return lines.get();
    }

    /** Whether the run is worth a summary even if it comes to one message. */
    public boolean isList() {
        return lines.get() || file.given() != null || except.given() != null;
    }

    public Texts read(
            Context context,
            Contacts contacts,
            MessageOptions message,
            Composer composer,
            RequestFactory requestFactory)
            throws IOException {
        String path = file.given();
        Integer seq = message.seq.given();
        if (path == null && words.isEmpty()) {
            throw new BadInputException("name a target, as in: tms send 1234 \"Gate 4 open\"");
        } else if (lines.get() && (path != null || words.size() > 1 || except.given() != null)) {
            throw new BadInputException("--lines takes its texts from standard input; give it only the targets");
        }
        List<Target> targets = path == null ? Targets.parse(words.get(0), contacts) : List.of();
        if (lines.get()) {
            // A trial text brings out faults of the targets and options before the first line does.
            return new Texts(
                    requestFactory.texts(targets, message.draft("?"), composer, null),
                    new LineReader(
                            context.texts(),
                            line -> requestFactory.texts(targets, message.draft(line), composer, seq),
                            context),
                    null);
        }
        List<OutgoingMessage> messages = new ArrayList<>();
        int missing = 0;
        if (path == null) {
            Targets.warnOfSpaces(words, contacts, context::warn);
            messages.addAll(requestFactory.texts(
                    targets, message.draft(context.text(words.subList(1, words.size()))), composer, seq));
        } else {
            missing = new MessageFile(
                            message.draft(words.isEmpty() ? "" : context.text(words)),
                            contacts,
                            context,
                            (target, draft) -> {
                                messages.addAll(requestFactory.texts(List.of(target), draft, composer, seq));
                                Targets.checkCount(messages.size());
                            })
                    .read(Context.name(path), context.file(path));
        }
        String run = except.given();
        return new Texts(
                run == null ? messages : requestFactory.except(messages, Context.name(run), context.file(run), context),
                null,
                path == null || missing == 0
                        ? null
                        : Context.name(path) + " lacks " + Wording.count(missing, "message")
                                + " of its run, which was cut short.\nTo send those, give the first list again: tms send --file LIST --except "
                                + path);
    }
}
