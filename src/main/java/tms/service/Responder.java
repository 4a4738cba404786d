package tms.service;

import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Via;
import tms.message.Composer;
import tms.message.Draft;
import tms.message.Format;
import tms.protocol.Availability;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.strings.BadInputException;
import tms.strings.Notices;
import tms.strings.Wording;

/** All that a listener sends of its own accord: replies, relayed texts and announcements. */
final class Responder {
    private static final int MOST_PENDING = 1000;
    private static final int RELAYS_A_MINUTE = 30;

    private final ListenerRules rules;
    private final Session session;
    private final Composer composer;
    private final SendPolicy policy;
    private final ServiceLog log;
    private final Notices notices;
    private final RateLimit replies;
    private final RateLimit relays;
    private final Set<Target> announcing = new HashSet<>();
    private int pending;

    Responder(
            ListenerRules rules,
            Session session,
            Composer composer,
            SendPolicy policy,
            ServiceLog log,
            Notices notices,
            InstantSource clock) {
        this.rules = rules;
        this.session = session;
        this.composer = composer;
        this.policy = policy;
        this.log = log;
        this.notices = notices;
        replies = new RateLimit(clock, rules.maxReplies());
        relays = new RateLimit(clock, RELAYS_A_MINUTE);
    }

    boolean isEmpty() {
        return pending == 0;
    }

    /** Whether there is room for more. While there is not, texts that would lead to more are left unacknowledged. */
    boolean hasRoom() {
        return pending < MOST_PENDING;
    }

    /** Answers a text, the way that it came. */
    void reply(Received cause, Format format, String text) {
        Target to = cause.from();
        try {
            List<Pdu> parts = composer.compose(to, Draft.of(text, "", format));
            if (replies.allow(to.id(), parts.size())) {
                parts.forEach(part ->
                        send("reply", new Request(to, part, cause.datagram().via(), policy), outcome -> {}));
            } else {
                notices.warn(
                        "no reply to " + to + ": it has had " + rules.maxReplies() + " in a minute (--max-replies)");
            }
        } catch (BadInputException e) {
            notices.warn("no reply to " + to + ": " + e.getMessage());
        }
    }

    /** The radio that a text asks to be relayed to, if it does. */
    static @Nullable Target addressee(Received received) {
        String address = received.pdu() instanceof Text text && !received.isForGroup()
                ? text.address().strip()
                : "";
        int id = address.matches("\\d{1,8}") ? Integer.parseInt(address) : 0;
        return id >= 1 && id <= Target.MAX_ID ? Target.radio(id) : null;
    }

    /** Counts a text against its sender's limit, unless it is one too many. */
    boolean mayRelay(Received text) {
        return relays.allow(text.from().id(), 1);
    }

    /** Forwards a text, tells its sender if that fails, and says when it has ended. */
    void relay(Received received, Target to, Runnable ended) {
        var text = (Text) received.pdu();
        List<Pdu> parts;
        try {
            parts = composer.compose(
                    to,
                    Draft.of("", ListenerRules.idOf(received.from()), Format.MOTOROLA)
                            .withText(text.body(), text.subject()));
        } catch (BadInputException e) {
            notices.warn("cannot relay to " + to + ": " + e.getMessage());
            reply(received, Format.MOTOROLA, "Your text to " + to + " failed: it is empty or too long");
            ended.run();
            return;
        }
        List<Outcome.Status> outcomes = new ArrayList<>();
        for (Pdu part : parts) {
            send("relay", new Request(to, part, Via.ANY, policy), outcome -> {
                if (!outcome.status().succeeded() && outcomes.stream().allMatch(Outcome.Status::succeeded)) {
                    reply(
                            received,
                            Format.MOTOROLA,
                            "Your text to " + to + " failed: "
                                    + Wording.key(outcome.status()).replace('_', ' '));
                }
                outcomes.add(outcome.status());
                if (outcomes.size() == parts.size()) {
                    ended.run();
                }
            });
        }
    }

    void announce(Received registration) {
        Target radio = registration.from();
        if (hasRoom() && announcing.add(radio)) {
            var capability = rules.relay() ? Availability.Capability.INTERNAL : Availability.Capability.LIMITED;
            var via = new Via(registration.datagram().via().station(), 0, 0);
            send(
                    "announce",
                    new Request(radio, new Availability(capability), via, policy),
                    outcome -> announcing.remove(radio));
        }
    }

    private void send(String purpose, Request request, Consumer<Outcome> done) {
        pending++;
        session.submit(request, outcome -> {
            pending--;
            log.sent(purpose, request, outcome);
            if (outcome.localFault()) {
                notices.warn(String.valueOf(outcome.error()));
            }
            done.accept(outcome);
        });
    }
}
