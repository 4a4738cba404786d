package tms.alarm;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Says what a notification of an alarm causes, from what fires and what each recipient was last shown. These are pure
 * functions: {@link AlarmStates} has the facts, and carries the result out. When in doubt, an alarm goes on air.
 */
final class AlarmRules {
    /** Without a cool-down, a sender's mere repeat is shown again as a reminder after this long. */
    private static final Duration REMINDER = Duration.ofHours(1);

    /**
     * What is true of an alarm after a notification.
     *
     * @param isMereRepeat whether it names its alerts, and all of them fired before
     * @param coolDown zero for none
     */
    record News(boolean fires, boolean isMereRepeat, boolean isSilenced, boolean isUrgent, Duration coolDown) {}

    /** What has become of the last text that a recipient was to get about an alarm. */
    enum Last {
        NONE,
        WAITS,
        /** A summary that has not been tried stands for it. */
        FOLDED,
        HELD,
        /** It has had its outcome, whatever that was. It is not made again before the next notification. */
        ENDED
    }

    /**
     * One recipient's side of an alarm.
     *
     * @param lastFired whether the last text said that it fires
     * @param hasSameWords whether the last text said what the new one would
     * @param isTold whether the recipient may have been shown the alarm, and has not been shown its end
     * @param shownAgo the time since the last text was shown; null if it was not
     */
    record Screen(
            Last last,
            boolean lastFired,
            boolean hasSameWords,
            boolean isTold,
            @Nullable Duration shownAgo) {
        static final Screen BLANK = new Screen(Last.NONE, false, false, false, null);
    }

    /** What is done for one recipient. All but the first two take back whatever still waits. */
    enum TextStep {
        /** The text that waits says it already. */
        RENEW,
        /** The screen says it already. */
        COOL_DOWN,
        SEND,
        FOLD,
        HOLD,
        /** The alarm came and went unseen. */
        WITHDRAW
    }

    /** Where an alarm's latest question stands. */
    record Asking(
            Question.Status status,
            boolean hasSameWords,
            @Nullable Duration shownAgo) {}

    enum QuestionAction {
        ASK,
        CHANGE,
        NOTHING,
        COOL_DOWN
    }

    private AlarmRules() {}

    /** The flag says whether too many texts wait for the recipient. */
    static TextStep forScreen(News news, Screen screen, boolean isCrowded) {
        if (!news.fires && screen.last == Last.HELD && !screen.isTold) {
            return TextStep.WITHDRAW;
        }
        boolean holds = news.fires && news.isSilenced;
        boolean waits = screen.last == Last.WAITS || screen.last == Last.FOLDED;
        if (screen.hasSameWords && (holds ? screen.last == Last.HELD : waits)) {
            return TextStep.RENEW;
        }
        if (screen.hasSameWords && isWithin(screen.shownAgo, quietTime(news))) {
            return TextStep.COOL_DOWN;
        }
        if (holds) {
            return TextStep.HOLD;
        }
        return isCrowded && !news.isUrgent && mayFold(news, screen) ? TextStep.FOLD : TextStep.SEND;
    }

    private static Duration quietTime(News news) {
        return news.isMereRepeat && news.coolDown.isZero() ? REMINDER : news.coolDown;
    }

    /** A summary may not quote this text, so the screen must be right without it. */
    private static boolean mayFold(News news, Screen screen) {
        if (!news.fires) {
            return screen.last == Last.FOLDED && !screen.isTold;
        }
        return switch (screen.last) {
            case NONE -> true;
            case WAITS -> false;
            case FOLDED -> screen.lastFired || !screen.isTold;
            case HELD -> false;
            case ENDED -> screen.lastFired;
        };
    }

    /** Null stands for an alarm that has had no question since it began to fire. */
    static QuestionAction forQuestion(News news, @Nullable Asking latest) {
        if (latest == null) {
            return QuestionAction.ASK;
        }
        if (latest.status == Question.Status.OPEN) {
            return latest.hasSameWords ? QuestionAction.NOTHING : QuestionAction.CHANGE;
        }
        if (latest.status == Question.Status.ANSWERED && news.isMereRepeat) {
            return QuestionAction.NOTHING;
        }
        return latest.hasSameWords && isWithin(latest.shownAgo, news.coolDown)
                ? QuestionAction.COOL_DOWN
                : QuestionAction.ASK;
    }

    private static boolean isWithin(@Nullable Duration age, Duration limit) {
        return age != null && !limit.isZero() && age.compareTo(limit) < 0;
    }
}
