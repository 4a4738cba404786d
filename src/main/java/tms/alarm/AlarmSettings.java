package tms.alarm;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.message.Composer;
import tms.message.Draft;
import tms.outbox.QueueOptions;
import tms.request.RequestFactory;

/** How an alarm is to be delivered. The command line, HTTP and mail all say that here, so the same words mean the same. */
public final class AlarmSettings {
    private final Draft draft;
    private final Composer composer;
    private final RequestFactory requests;
    private final @Nullable Duration history;
    private @Nullable Duration life;
    private Duration usualLife = QueueOptions.DEFAULT_LIFE;
    private Duration coolDown = Duration.ZERO;
    private boolean stamped;
    private int maxParts;
    private NewQuestion.@Nullable Rules question;

    /**
     * Starts with the settings of a plain text.
     *
     * @param draft has all but the words
     * @param history how long its texts are kept in the history, if they are
     */
    public AlarmSettings(Draft draft, Composer composer, RequestFactory requests, @Nullable Duration history) {
        this.draft = draft;
        this.composer = composer;
        this.requests = requests;
        this.history = history;
    }

    /** How long it may wait. With null, that is as long as is usual for its kind. */
    public AlarmSettings life(@Nullable Duration chosen) {
        life = chosen;
        return this;
    }

    /** Zero is none. */
    public AlarmSettings coolDown(Duration chosen) {
        coolDown = chosen;
        return this;
    }

    public AlarmSettings stamped(boolean chosen) {
        stamped = chosen;
        return this;
    }

    /** With 0, nothing is cut. */
    public AlarmSettings maxParts(int chosen) {
        maxParts = chosen;
        return this;
    }

    /** Makes it a question. */
    public AlarmSettings asking(NewQuestion.Rules rules, Duration usualLifeOfQuestions) {
        question = rules;
        usualLife = usualLifeOfQuestions;
        return this;
    }

    Draft draft() {
        return draft;
    }

    public Composer composer() {
        return composer.with(Composer.Changes.of(maxParts, stamped));
    }

    RequestFactory requests() {
        return requests;
    }

    NewQuestion.@Nullable Rules question() {
        return question;
    }

    public QueueOptions queueOptions(@Nullable String key) {
        return new QueueOptions(
                requireNonNullElse(life, usualLife),
                key,
                stamped,
                history,
                composer.longestPart(),
                draft.ack(),
                requests::nameToRecord);
    }

    public Duration coolDown() {
        return coolDown;
    }
}
