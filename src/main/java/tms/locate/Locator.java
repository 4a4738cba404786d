package tms.locate;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Via;
import tms.position.Lrrp;
import tms.position.LrrpWriter;
import tms.protocol.Airtime;
import tms.protocol.LrrpPdu;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.sharing.RequestSink;
import tms.station.Outcome;
import tms.station.Request;
import tms.station.SendPolicy;

/**
 * Asks one radio where it is, or starts or stops its periodic reports. The scheduler paces and retries each request.
 */
public final class Locator {
    /** Every run uses this ID for periodic reports, so that any later one can stop them. It is "tms" and a 1. */
    private static final String PERIODIC_ID = "746d7301";

    /** The size of a report with every field. */
    private static final int REPORT_SIZE = 36;

    private final RequestSink scheduler;
    private final Target radio;
    private final SendPolicy policy;
    private final Consumer<LocateOutcome> finished;

    public Locator(RequestSink scheduler, Target radio, SendPolicy policy, Consumer<LocateOutcome> finished) {
        this.scheduler = scheduler;
        this.radio = radio;
        this.policy = policy;
        this.finished = finished;
    }

    /** The percentage of one channel that so many radios' reports take. */
    public static double channelShare(int radios, Duration interval) {
        return 100.0 * radios * Airtime.flight(REPORT_SIZE).toMillis() / interval.toMillis();
    }

    /** The shortest interval at which their reports take no more than that percentage. */
    public static Duration shortestInterval(int radios, int duty) {
        return Duration.ofSeconds((long) Math.ceil(channelShare(radios, Duration.ofSeconds(1)) / duty));
    }

    /** The ID is new, so that no late answer to an earlier run passes for this one's. Retries keep it. */
    public void ask() {
        String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt() | Integer.MIN_VALUE);
        submit(LrrpWriter.ask(id), policy.retries(), outcome -> {
            Lrrp answer = answerIn(outcome);
            if (answer == null) {
                finished.accept(LocateOutcome.unanswered(outcome));
            } else {
                finished.accept(LocateOutcome.of(requireNonNull(answer.position()), outcome));
            }
        });
    }

    /** That no reports are running is what was wanted, and is also what a retry finds after a lost answer. */
    public void stop() {
        submit(LrrpWriter.stop(PERIODIC_ID), policy.retries(), outcome -> {
            Lrrp answer = answerIn(outcome);
            finish(outcome, answer != null && answer.result() == Lrrp.NOT_RUNNING);
        });
    }

    /**
     * A radio does not change a running request, so a stop goes first. It gets one try, since a radio with nothing to
     * stop may not answer it. Only if the start then shows that the stop was needed, and lost, does it get its other
     * tries.
     */
    public void start(Duration interval) {
        stopAndStart(interval, 0, policy.retries());
    }

    private void stopAndStart(Duration interval, int stopRetries, int stopTriesLeft) {
        byte[] start = LrrpWriter.start(PERIODIC_ID, (int) interval.toSeconds());
        submit(
                LrrpWriter.stop(PERIODIC_ID),
                stopRetries,
                stopped -> submit(start, policy.retries(), started -> {
                    Lrrp answer = answerIn(started);
                    boolean running = answer != null && answer.result() == Lrrp.ALREADY_RUNNING;
                    if (running && stopped.answer() == null && stopTriesLeft > 0) {
                        stopAndStart(interval, stopTriesLeft - 1, 0);
                    } else {
                        // After a stop that arrived, only this start's own first try can be what is running.
                        finish(started, running && hasStopped(stopped) && started.attempts() > 1);
                    }
                }));
    }

    private static boolean hasStopped(Outcome stop) {
        Lrrp answer = answerIn(stop);
        return answer != null && (answer.result() == 0 || answer.result() == Lrrp.NOT_RUNNING);
    }

    private void finish(Outcome outcome, boolean failureIsHarmless) {
        Lrrp answer = answerIn(outcome);
        if (answer == null) {
            finished.accept(LocateOutcome.unanswered(outcome));
        } else if (answer.result() == 0 || failureIsHarmless) {
            finished.accept(LocateOutcome.accepted(outcome));
        } else {
            finished.accept(LocateOutcome.rejected(answer.result(), outcome));
        }
    }

    private void submit(byte[] message, int retries, Consumer<Outcome> next) {
        var tries = new SendPolicy(policy.timeout(), retries, policy.duty(), policy.stream(), policy.anyLink());
        scheduler.submit(new Request(radio, new LrrpPdu(message), Via.LRRP, tries), next);
    }

    private static @Nullable Lrrp answerIn(Outcome outcome) {
        Pdu answer = outcome.answer();
        return answer == null ? null : Lrrp.decodeOrNull(answer.encode());
    }
}
