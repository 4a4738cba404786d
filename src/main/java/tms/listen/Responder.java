package tms.listen;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.link.Via;
import tms.message.Composer;
import tms.message.Draft;
import tms.message.Format;
import tms.message.RadioProfile;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.request.Fleet;
import tms.sharing.RequestSink;
import tms.station.Outcome;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.strings.BadInputException;
import tms.strings.Notices;
import tms.strings.Wording;

/** All that a listener sends of its own accord: replies, relayed texts and announcements. */
final class Responder {
    private static final int MAX_PENDING = 1000;
    private static final int RELAYS_A_MINUTE = 30;

    /**
     * How its texts are made and sent.
     *
     * @param radiosAcknowledge whether every radio on this kind of link acknowledges a text that asks for it
     */
    record Settings(Composer composer, SendPolicy policy, boolean radiosAcknowledge, Supplier<Fleet> fleet) {}

    private final ListenerRules rules;
    private final RequestSink scheduler;
    private final Settings settings;
    private final ServiceLog log;
    private final Notices notices;
    private final RateLimit replies;
    private final RateLimit relays;
    private final Announcer announcer;
    private int pending;

    Responder(ListenerContext context, RequestSink scheduler, Settings settings) {
        this.scheduler = scheduler;
        this.settings = settings;
        announcer = new Announcer(context, scheduler, settings.policy);
        log = context.log();
        rules = context.rules();
        notices = context.notices();
        replies = new RateLimit(context.clock(), rules.maxReplies());
        relays = new RateLimit(context.clock(), RELAYS_A_MINUTE);
    }

    boolean isEmpty() {
        return pending == 0;
    }

    /** Whether there is room for more. While there is not, texts that would lead to more are left unacknowledged. */
    boolean hasRoom() {
        return pending < MAX_PENDING;
    }

    /**
     * Answers a text, the way that it came. Among radios of all makes, only one that asks for acknowledgements gives
     * them.
     */
    void reply(Received cause, String text) {
        Target to = cause.from();
        Draft draft =
                Draft.of(text, "", cause.format()).withAck(settings.radiosAcknowledge || cause.wantsAcknowledgement());
        List<Pdu> parts;
        try {
            parts = settings.composer.compose(to, draft);
        } catch (BadInputException e) {
            notices.warn("no reply to " + to + ": " + e.getMessage());
            return;
        }
        if (!replies.allow(to.id(), parts.size())) {
            notices.warn("no reply to " + to + ": it has had " + rules.maxReplies() + " in a minute (--max-replies)");
            return;
        }
        RadioProfile profile = settings.fleet.get().profileOf(to, draft);
        // The port that the text came from is that of its own format.
        Via back = cause.datagram().via();
        boolean samePort = (profile.format() == Format.MOTOROLA) == (cause.format() == Format.MOTOROLA);
        Via via = samePort ? back : new Via(back.station(), 0, 0);
        for (Pdu part : parts) {
            send("reply", new Request(to, part, via, settings.policy).adaptedTo(to, profile), outcome -> {});
        }
    }

    /** The radio that a text asks to be relayed to, if it does. */
    static @Nullable Target addressee(Received received) {
        if (!(received.pdu() instanceof Text text) || received.isForGroup()) {
            return null;
        }
        String address = text.address().strip();
        if (!address.matches("\\d{1,8}")) {
            return null;
        }
        int id = Integer.parseInt(address);
        if (id >= 1 && id <= Target.MAX_ID) {
            return Target.radio(id);
        }
        return null;
    }

    /** Counts a text against its sender's limit, unless it is one too many. */
    boolean mayRelay(Received text) {
        return relays.allow(text.from().id(), 1);
    }

    /** Forwards a text, tells its sender if that fails, and says when it has ended. */
    void relay(Received received, Target to, Runnable ended) {
        var text = (Text) received.pdu();
        Draft draft = Draft.of("", ListenerRules.idOf(received.from()), Format.MOTOROLA)
                .withText(text.body(), text.subject());
        List<Pdu> parts;
        try {
            parts = settings.composer.compose(to, draft);
        } catch (BadInputException e) {
            notices.warn("cannot relay to " + to + ": " + e.getMessage());
            reportFailedRelay(received, to, "it is empty or too long");
            ended.run();
            return;
        }
        List<Outcome.Status> outcomes = new ArrayList<>();
        RadioProfile profile = settings.fleet.get().profileOf(to, draft);
        for (Pdu part : parts) {
            send("relay", new Request(to, part, Via.ANY, settings.policy).adaptedTo(to, profile), outcome -> {
                boolean firstFailure =
                        !outcome.status().succeeded() && outcomes.stream().allMatch(Outcome.Status::succeeded);
                if (firstFailure) {
                    reportFailedRelay(
                            received, to, Wording.key(outcome.status()).replace('_', ' '));
                }
                outcomes.add(outcome.status());
                if (outcomes.size() == parts.size()) {
                    ended.run();
                }
            });
        }
    }

    private void reportFailedRelay(Received received, Target to, String cause) {
        reply(received, "Your text to " + to + " failed: " + cause);
    }

    Announcer announcer() {
        return announcer;
    }

    private void send(String purpose, Request request, Consumer<Outcome> done) {
        pending++;
        scheduler.submit(request, outcome -> {
            pending--;
            notices.note(log.describeSent(purpose, request, outcome));
            if (outcome.localFault()) {
                notices.warn(String.valueOf(outcome.error()));
            }
            done.accept(outcome);
        });
    }
}
