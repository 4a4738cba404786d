package tms.alarm;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.message.Draft;
import tms.outbox.QueueOptions;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.request.OutgoingMessage;

/** An alarm with its targets, checked and composed. Making one does the costly work, so that {@link Intake} holds no lock for it. */
public final class AlarmOrder {

    private final Alarm alarm;
    private final AlarmTargets targets;
    private final AlarmSettings settings;
    private final Draft draft;
    private final List<OutgoingMessage> texts;
    private final @Nullable NewQuestion question;

    /** Throws if it cannot be sent. An all-clear asks nothing. */
    public AlarmOrder(Alarm alarm, AlarmTargets targets, AlarmSettings settings) {
        this.alarm = alarm;
        this.targets = targets;
        this.settings = settings;
        draft = settings.draft()
                .withText(alarm.text(), settings.draft().subject())
                .withService(service(alarm, settings));
        if (settings.question() == null || alarm.resolved()) {
            question = null;
            texts = textsFor(targets.list());
        } else {
            question = NewQuestion.of(
                    targets.list(), draft, settings.composer(), settings.requests(), settings.question());
            texts = List.of();
        }
    }

    /** An immediate text interrupts voice, so no sender's priority stands for it. A hotspot has only the normal service. */
    private static Service service(Alarm alarm, AlarmSettings settings) {
        if (!settings.requests().hasServices()) {
            return Service.NORMAL;
        }
        return alarm.urgent() && settings.draft().service() == Service.NORMAL
                ? Service.PRIORITY
                : settings.draft().service();
    }

    public Alarm alarm() {
        return alarm;
    }

    public AlarmTargets targets() {
        return targets;
    }

    /** What would go on the air if nothing were on record and nobody answered. */
    public List<OutgoingMessage> preview() {
        if (question == null) {
            return texts;
        }
        return question.firstRound().stream()
                .map(request -> new OutgoingMessage(request.to(), request, 0))
                .toList();
    }

    /** Whether a raised priority was asked for, even where the link has none. */
    public boolean isUrgent() {
        return alarm.urgent() || settings.draft().service().urgency() > 0;
    }

    @Nullable
    NewQuestion question() {
        return question;
    }

    List<OutgoingMessage> texts() {
        return texts;
    }

    List<OutgoingMessage> textsFor(List<Target> some) {
        return settings.requests().texts(some, draft, settings.composer(), null);
    }

    /** The targets by their IDs, where they were named by their addresses. */
    Set<Target> recipients() {
        if (question != null) {
            return new LinkedHashSet<>(question.targets());
        }
        return preview().stream()
                .map(message -> message.request().to())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    QueueOptions options() {
        return settings.queueOptions(alarm.key());
    }

    Duration coolDown() {
        return settings.coolDown();
    }

    public boolean isRollCall() {
        return question != null && question.rules().everyone();
    }
}
