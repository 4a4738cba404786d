package tms.link.sim;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.protocol.Text;

/** Makes each simulated person answer a question as it asks them to, after a moment to read it. */
final class SimulatedAnswers {
    private static final Duration READING_TIME = Duration.ofSeconds(1);
    private static final Pattern INSTRUCTION = Pattern.compile("Reply (([^a-z#]+ )?#\\d+|[A-Z])$");

    /** The radio that answers for a talkgroup. */
    private static final Target MEMBER = Target.radio(1234);

    private record Answer(Instant time, Arrival datagram) {}

    private final Network network;
    private final Queue<Answer> pending = new ArrayDeque<>();
    private int seq;

    SimulatedAnswers(Network network) {
        this.network = network;
    }

    static boolean isQuestion(String text) {
        return INSTRUCTION.matcher(text).find();
    }

    void shown(Target target, String text, Instant now) {
        Matcher instruction = INSTRUCTION.matcher(text);
        if (instruction.find()) {
            int radio = network.address(target.isGroup() ? MEMBER : target);
            var answer = new Text(seq++ % 32, true, "", "", instruction.group(1));
            pending.add(new Answer(now.plus(READING_TIME), SimulatedTraffic.datagram(radio, answer)));
        }
    }

    @Nullable
    Instant next() {
        return pending.isEmpty() ? null : pending.element().time;
    }

    void talk(Instant now, Consumer<Arrival> receiver) {
        while (!pending.isEmpty() && !now.isBefore(pending.element().time)) {
            receiver.accept(pending.remove().datagram);
        }
    }
}
