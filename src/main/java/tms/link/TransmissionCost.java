package tms.link;

import java.time.Duration;

/**
 * What a transmission takes.
 *
 * @param airtime how long it holds the channel
 * @param leaving the time until the link has done with it, from which the waits count
 * @param answerWait the usual wait for an answer
 * @param refusalWait how long the link may take to refuse it
 */
public record TransmissionCost(Duration airtime, Duration leaving, Duration answerWait, Duration refusalWait) {}
