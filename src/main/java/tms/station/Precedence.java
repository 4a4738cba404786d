package tms.station;

import tms.protocol.Service;

/**
 * The one rule for who goes next on a channel:
 *
 * <ol>
 *   <li>the higher service class: immediate, then priority, then normal;
 *   <li>within a class, a question before a plain text;
 *   <li>then requests take turns, so that a long list holds up nothing else;
 *   <li>then the older. So one radio gets the texts of one rank in order.
 * </ol>
 *
 * @param rank from {@link #rank(Service, boolean)}, or {@link #YIELDING}
 * @param turn from {@link #turn(long, long)}
 * @param arrival rises with each text
 */
public record Precedence(int rank, long turn, long arrival) implements Comparable<Precedence> {
    /** The rank of a text whose radio has not answered. It gives way to all else until that radio is heard. */
    public static final int YIELDING = -1;

    public static final int HIGHEST = 5;

    public static int rank(Service service, boolean isQuestion) {
        return 2 * service.urgency() + (isQuestion ? 1 : 0);
    }

    /**
     * A new request joins just behind the text that is next, and each of its texts comes one turn after the one before.
     *
     * @param current the turn of the text that is next
     * @param position the text's place in its request, from 0
     */
    public static long turn(long current, long position) {
        return current + 1 + position;
    }

    /** The one that goes first is the lesser. */
    @Override
    public int compareTo(Precedence other) {
        if (rank != other.rank) {
            return Integer.compare(other.rank, rank);
        }
        return turn != other.turn ? Long.compare(turn, other.turn) : Long.compare(arrival, other.arrival);
    }
}
