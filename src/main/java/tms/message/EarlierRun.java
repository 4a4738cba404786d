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

/** What the {@code --json} output of a run says became of the texts of a list. Rows for other texts take no memory. */
public final class EarlierRun {
    private record Key(Target to, String subject, String body) {}

    private static final class Fate {
        int done;

        @Nullable
        Integer number;
    }

    private final Map<Key, Fate> fates = new HashMap<>();

    /** Names a text of the list, before the output is read. */
    public void expect(Target to, @Nullable Pdu text) {
        fate(to, text);
    }

    /** A run that was killed early may have left nothing at all. A row that is cut off does not count as done. */
    public void read(Input output, Network network) throws IOException {
        JsonRows.read(output, true, row -> {
            if (!row.isDone() && !row.isEarlier()) {
                throw new BadInputException("this is not a row that 'tms send --json' printed");
            }
            Draft draft = row.draft(Draft.of("", "", Format.MOTOROLA));
            Party party = row.parties().read(row.row()).get(0);
            Target to = network.target(Targets.address(network, party.called(Targets.literal(party.written()))));
            Fate fate = fates.get(new Key(to, draft.subject(), draft.text()));
            if (fate != null && row.isDone()) {
                fate.done++;
            } else if (fate != null && draft.seq() != null) {
                fate.number = draft.seq();
            }
        });
    }

    private Fate fate(Target to, @Nullable Pdu pdu) {
        Key key = pdu instanceof Text text
                ? new Key(to, text.subject(), text.body())
                : new Key(to, "", ((PlainText) requireNonNull(pdu)).body());
        return fates.computeIfAbsent(key, unknown -> new Fate());
    }

    /** Whether the run shows a text as delivered, sent or queued. Each row answers for one text. */
    public boolean takeDone(Target to, @Nullable Pdu text) {
        return fate(to, text).done-- > 0;
    }

    /** The number under which a text that failed may have been shown. */
    public @Nullable Integer takeNumber(Target to, @Nullable Pdu text) {
        Fate fate = fate(to, text);
        Integer number = fate.number;
        fate.number = null;
        return number;
    }
}
