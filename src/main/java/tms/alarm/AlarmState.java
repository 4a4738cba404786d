package tms.alarm;

/**
 * Where an alarm that needs an answer stands, and what the next notification of it causes. An alarm is its key together with
 * its targets. When in doubt, it goes on the air.
 *
 * <pre>
 * QUIET, UNANSWERED -> ASKING      it fires
 * ASKING            -> ASKING      it fires with other words, which go to all who were asked
 * ASKING            -> ANSWERED    a person answers
 * ASKING            -> UNANSWERED  nobody does, or the question is cancelled
 * ANSWERED          -> ASKING      it fires, and that is no mere repeat
 * any               -> QUIET       it is resolved, which all who were asked are told
 * </pre>
 */
enum AlarmState {
    QUIET,
    ASKING,
    ANSWERED,
    UNANSWERED;

    /** What a notification that the alarm fires leads to. */
    enum Action {
        ASK,
        CHANGE,
        NOTHING
    }

    static AlarmState of(Question.Status latestQuestion, boolean resolved) {
        if (resolved) {
            return QUIET;
        }
        return switch (latestQuestion) {
            case OPEN -> ASKING;
            case ANSWERED -> ANSWERED;
            case UNANSWERED, CANCELLED -> UNANSWERED;
        };
    }

    /** Only a sender that names its alerts can repeat itself. Any other may never resolve, and must not be silenced for good. */
    Action onFiring(boolean hasOtherWords, boolean isRepeat) {
        return switch (this) {
            case QUIET, UNANSWERED -> Action.ASK;
            case ASKING -> hasOtherWords ? Action.CHANGE : Action.NOTHING;
            case ANSWERED -> isRepeat ? Action.NOTHING : Action.ASK;
        };
    }
}
