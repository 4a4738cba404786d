package tms.message;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.strings.BadInputException;

/** What the {@code --json} output of a run says became of each text. */
public final class EarlierRun {
    private final Map<String, Integer> done = new HashMap<>();
    private final Map<String, Integer> numbers = new HashMap<>();

    /** A run that was killed early may have left nothing at all. A row that is cut off does not count as done. */
    public EarlierRun(Input output, Network network) throws IOException {
        JsonRows.read(output, true, row -> {
            if (!row.isDone() && !row.isEarlier()) {
                throw new BadInputException("this is not a row that 'tms send --json' printed");
            }
            Draft draft = row.draft(Draft.of("", "", Format.MOTOROLA));
            Party party = row.parties().read(row.row()).get(0);
            Target to = network.target(Targets.address(network, party.called(Targets.literal(party.written()))));
            String key = key(to, draft.subject(), draft.text());
            if (row.isDone()) {
                done.merge(key, 1, Integer::sum);
            } else if (draft.seq() != null) {
                numbers.put(key, draft.seq());
            }
        });
    }

    private static String key(Target to, String subject, String body) {
        return to + "\0" + subject + "\0" + body;
    }

    private static String key(Target to, @Nullable Pdu pdu) {
        if (pdu instanceof Text text) {
            return key(to, text.subject(), text.body());
        }
        return key(to, "", ((PlainText) requireNonNull(pdu)).body());
    }

    /** Whether the run shows a text as delivered, sent or queued. Each row answers for one text. */
    public boolean takeDone(Target to, @Nullable Pdu text) {
        return done.merge(key(to, text), -1, Integer::sum) >= 0;
    }

    /** The number under which a text that failed may have been shown. */
    public @Nullable Integer number(Target to, @Nullable Pdu text) {
        return numbers.remove(key(to, text));
    }
}
