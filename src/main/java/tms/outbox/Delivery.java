package tms.outbox;

/**
 * A stored text on its way to its target. A talkgroup text has one for each control station.
 *
 * @param scope the way by which this one is to go
 * @param isPart whether other stations have deliveries of the same text
 * @param numberKey see {@link StoredText#key}
 * @param yields whether it has been tried, and its radio has not been heard since
 */
record Delivery(long id, QueuedText text, Scope scope, boolean isPart, long numberKey, boolean yields) {}
